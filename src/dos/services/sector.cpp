#include "dos/dos.hpp"
#include "dos/files/sectors.hpp"

namespace dosix::dos {
namespace {

/// In CX: DS:BX is a SectorPacket.
constexpr u16 with_packet = 0xFFFF;

/// As on a network drive, a folder and a CD have none.
Outcome<fs::Disk*> sectors_of(Dos& dos, Drive drive) {
    fs::Disk* disk =
        TRY(replacing(Error::invalid_drive, Error::unknown_unit, dos.drives.volume(drive)))->sectors();
    if (disk == nullptr || dos.drives.is_cd_rom(drive)) return fail(Error::unknown_media);
    return disk;
}

Outcome<> transfer_packet(Dos& dos, fs::Disk& disk, Direction direction, FarPointer address) {
    const SectorPacket packet(dos.memory, address);
    return transfer_sectors(disk, direction, packet.first_sector(), packet.count(), dos.memory,
                            packet.buffer());
}

/// A program that could not address the whole disk, or would misread its FAT, is kept off it.
Outcome<> transfer(Dos& dos, const Registers& r, Direction direction) {
    const Drive drive = dos.drives.assigned_to(r.al() & 0x7F);
    fs::Disk& disk = *TRY(sectors_of(dos, drive));
    const fs::fat::Layout* layout = TRY(dos.drives.volume(drive))->fat_layout();
    if (layout != nullptr && layout->bpb.is_fat32()) return fail(Error::unknown_media);
    const FarPointer buffer = far(r.ds(), r.bx());
    if (r.cx() == with_packet) return transfer_packet(dos, disk, direction, buffer);
    if (disk.shape().sector_count > 0x1'0000) return fail(Error::unknown_media);
    return transfer_sectors(disk, direction, r.dx(), r.cx(), dos.memory, buffer);
}

/// AH: the BIOS's word for a driver's error.
u8 bios_status(Error error) {
    switch (error) {
    case Error::write_protected: return 0x03;
    case Error::not_ready: return 0x80;
    case Error::data_error: return 0x10;
    case Error::sector_not_found: return 0x04;
    default: return 0x02;
    }
}

/// The caller's flags stay on its stack, so the answer is in the live ones.
template <Direction Way>
void absolute(Dos& dos, Registers& r) {
    const Outcome<> done = transfer(dos, r, Way);
    r.flags.carry = !done;
    if (done) return r.set_ax(0);
    dos.dispatcher.record(done.error());
    r.set_ax(
        make_word(bios_status(done.error()), code_in_ax(done.error()) - code_in_ax(Error::write_protected)));
}

Outcome<> extended_absolute(Dos& dos, Registers& r) {
    constexpr u16 writes = 0x0001;
    constexpr u16 kind_of_data = 0x6000;
    if (r.cx() != with_packet || (r.si() & ~(writes | kind_of_data)) != 0)
        return fail(Error::invalid_parameter);
    const auto disk = sectors_of(dos, TRY(dos.drives.from_number(r.dl())));
    if (!disk) return fail(Error::invalid_function);
    return transfer_packet(dos, **disk, (r.si() & writes) != 0 ? Direction::write : Direction::read,
                           far(r.ds(), r.bx()));
}

constexpr std::string_view note = "Refused for a folder, a CD and FAT32.";

constexpr Service services[] = {
    {"25",
     "absolute disk read",
     {1, 0},
     absolute<Direction::read>,
     "drive=d:al count=x:cx first=d:dx -> status=x:ax",
     note},
    {"26",
     "absolute disk write",
     {1, 0},
     absolute<Direction::write>,
     "drive=d:al count=x:cx first=d:dx -> status=x:ax",
     note},
    {"21/73/05",
     "extended absolute read or write",
     {7, 10},
     extended_absolute,
     "drive=d:dl mode=x:si packet=p:ds:bx",
     "Refused for a folder and a CD."},
};

}  // namespace

extern constexpr Family sector_services{"drive", services};

}  // namespace dosix::dos
