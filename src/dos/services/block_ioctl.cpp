#include <algorithm>

#include "dos/devices/control.hpp"
#include "dos/devices/image_driver.hpp"
#include "dos/dos.hpp"
#include "dos/files/sectors.hpp"

namespace dosix::dos {
namespace {

/// CH.
constexpr u8 disk_category = 0x08;
constexpr u8 fat32_category = 0x48;

struct Request {
    Dos& dos;
    Drive drive;
    FarPointer block;
    bool knows_fat32 = false;

    /// All of the disk, since tracks do not count from a partition's start.
    fs::Disk& disk() const { return *dos.drives.disk_drive(drive)->medium().disk; }
    bool is_floppy() const {
        const fs::DiskDrive* disks = dos.drives.disk_drive(drive);
        return disks != nullptr && disks->kind() == fs::DriveKind::floppy;
    }
};

enum DeviceType : u8 {
    five_inch = 0,
    five_inch_high = 1,
    three_inch = 2,
    hard_disk = 5,
    three_inch_high = 7,
    three_inch_extra = 9
};

DeviceType device_type(const Request& request) {
    if (!request.is_floppy()) return hard_disk;
    const fs::Geometry geometry = request.disk().shape().geometry;
    if (geometry.cylinders <= 42) return five_inch;
    if (geometry.sectors_per_track < 15) return three_inch;
    if (geometry.sectors_per_track < 18) return five_inch_high;
    return geometry.sectors_per_track < 36 ? three_inch_high : three_inch_extra;
}

Outcome<> get_parameters(const Request& request) {
    constexpr u16 not_removable = 0x0001;
    constexpr u16 has_change_line = 0x0002;
    const fs::fat::Layout* own = TRY(request.dos.drives.volume(request.drive))->fat_layout();
    fs::fat::Bpb bpb = own != nullptr ? own->bpb : TRY(request.dos.drives.layout(request.drive)).bpb;
    if (const fs::DiskDrive* disks = request.dos.drives.disk_drive(request.drive)) {
        const fs::Geometry geometry = disks->medium().disk->shape().geometry;
        bpb.sectors_per_track = geometry.sectors_per_track;
        bpb.heads = geometry.heads;
    }
    const u32 per_cylinder = std::max(bpb.sectors_per_track * bpb.heads, 1);
    const DeviceParameters block(request.dos.memory, request.block);
    block.device_type() = device_type(request);
    block.attributes() = request.is_floppy() ? has_change_line : not_removable;
    block.cylinders() =
        std::min<u64>((u64{bpb.sector_count()} + per_cylinder - 1) / per_cylinder, UINT16_MAX);
    block.media_type() = 0;
    const std::size_t size = request.knows_fat32 && bpb.is_fat32() ? sizeof bpb : fs::fat::Bpb::size_in_dos_4;
    machine::write_bytes(request.dos.memory, block.bpb().address(),
                         {reinterpret_cast<const u8*>(&bpb), size});
    return {};
}

/// An image cannot change its shape, so only its own is accepted.
Outcome<> set_parameters(const Request& request) {
    constexpr u8 only_track_layout = 0x02;
    const DeviceParameters block(request.dos.memory, request.block);
    const fs::Geometry geometry = request.disk().shape().geometry;
    const bool fits =
        block.sectors_per_track() == geometry.sectors_per_track && block.heads() == geometry.heads;
    if (!fits && (block.special_functions() & only_track_layout) == 0) return fail(Error::unknown_media);
    return {};
}

Outcome<u64> start_of_track(const Request& request, u32 sectors_used) {
    const TrackRequest track(request.dos.memory, request.block);
    const fs::Geometry geometry = request.disk().shape().geometry;
    if (track.head() >= geometry.heads || track.cylinder() >= geometry.cylinders ||
        sectors_used > geometry.sectors_per_track) {
        return fail(Error::sector_not_found);
    }
    return (u64{track.cylinder()} * geometry.heads + track.head()) * geometry.sectors_per_track;
}

template <Direction Way>
Outcome<> transfer_track(const Request& request) {
    const TrackRequest track(request.dos.memory, request.block);
    const u64 start = TRY(start_of_track(request, track.first_sector() + track.count()));
    return transfer_sectors(request.disk(), Way, start + track.first_sector(), track.count(),
                            request.dos.memory, track.buffer());
}

std::vector<u8> blank_track(const fs::Disk& disk) {
    constexpr u8 filler = 0xF6;
    std::vector<u8> bytes(disk.shape().geometry.sectors_per_track * disk.shape().sector_size, filler);
    return bytes;
}

Outcome<> verify_track(const Request& request) {
    std::vector<u8> bytes = blank_track(request.disk());
    return from_volume(request.disk().read(TRY(start_of_track(request, 0)), bytes)).map_error(extended_error);
}

/// As under DOS, a hard disk is only verified.
Outcome<> format_track(const Request& request) {
    constexpr u8 only_asks = 0x01;
    GuestValue<u8> status = TrackRequest(request.dos.memory, request.block).special_functions();
    if ((status & only_asks) != 0) {
        status = 0;
        return {};
    }
    if (!request.is_floppy()) return verify_track(request);
    return from_volume(request.disk().write(TRY(start_of_track(request, 0)), blank_track(request.disk())))
        .map_error(extended_error);
}

Outcome<> get_media_id(const Request& request) {
    const fs::MediaId id = TRY(request.dos.drives.media_id(request.drive));
    const fs::fat::Layout* layout = TRY(request.dos.drives.volume(request.drive))->fat_layout();
    const MediaIdBlock block(request.dos.memory, request.block);
    block.level() = 0;
    block.serial_number() = id.serial_number;
    block.label() = id.label;
    block.file_system() = padded<8>("FAT" + std::to_string(layout != nullptr ? layout->entry_bits : 16), ' ');
    return {};
}

Outcome<> set_media_id(const Request& request) {
    const MediaIdBlock block(request.dos.memory, request.block);
    return request.dos.drives.set_media_id(request.drive, {block.serial_number(), block.label()});
}

/// Only an unformatted disk has it off.
Outcome<> get_access_flag(const Request& request) {
    GuestValue<u8>(request.dos.memory, request.block + 1) = 1;
    return {};
}

Outcome<> sense_media(const Request& request) {
    if (!request.is_floppy()) return fail(Error::invalid_function);
    constexpr u8 is_usual_for_drive = 1;
    GuestValue<u16>(request.dos.memory, request.block) = make_word(device_type(request), is_usual_for_drive);
    return {};
}

/// Sectors can always be reached, and no other program runs that a lock would keep off them.
Outcome<> agree(const Request&) {
    return {};
}

enum class Needs : u8 { any_drive, tracks };

struct Row {
    u8 code;
    Version since;
    Needs needs;
    Outcome<> (*action)(const Request&);
};

constexpr Row rows[] = {
    {0x40, {3, 20}, Needs::tracks, set_parameters},
    {0x41, {3, 20}, Needs::tracks, transfer_track<Direction::write>},
    {0x42, {3, 20}, Needs::tracks, format_track},
    {0x46, {4, 0}, Needs::any_drive, set_media_id},
    {0x47, {4, 0}, Needs::tracks, agree},  // set access flag
    {0x4A, {7, 0}, Needs::tracks, agree},  // lock volume
    {0x60, {3, 20}, Needs::any_drive, get_parameters},
    {0x61, {3, 20}, Needs::tracks, transfer_track<Direction::read>},
    {0x62, {3, 20}, Needs::tracks, verify_track},
    {0x66, {4, 0}, Needs::any_drive, get_media_id},
    {0x67, {4, 0}, Needs::any_drive, get_access_flag},
    {0x68, {5, 0}, Needs::tracks, sense_media},
    {0x6A, {7, 0}, Needs::tracks, agree},  // unlock volume
};

Outcome<const Row*> find_row(const Dos& dos, const Registers& r, Drive drive) {
    const Version version = dos.settings.version;
    const bool is_disk = r.ch() == disk_category || (r.ch() == fat32_category && version >= Version{7, 10});
    const auto* row = std::ranges::find(rows, r.cl(), &Row::code);
    if (!is_disk || row == std::end(rows) || row->since > version || dos.drives.is_cd_rom(drive) ||
        (row->needs == Needs::tracks && dos.drives.disk_drive(drive) == nullptr)) {
        return fail(Error::invalid_function);
    }
    return row;
}

Outcome<> ask_disk(Dos& dos, Registers& r) {
    const Drive drive = TRY(dos.drives.from_number(r.bl()));
    if (const auto driver = control_of_drive(dos, drive)) return driver->generic(r);
    return control_own_drive(dos, drive, r, false);
}

Outcome<u16> query_disk(Dos& dos, Registers& r) {
    const Drive drive = TRY(dos.drives.from_number(r.bl()));
    if (const auto driver = control_of_drive(dos, drive)) return driver->query(r);
    TRY(control_own_drive(dos, drive, r, true));
    return 0;
}

template <Outcome<> (*Action)(const Request&)>
Outcome<> on_drive(Dos& dos, Registers& r) {
    return Action({dos, TRY(dos.drives.from_number(r.bl())), r.ds_dx()});
}

constexpr Service services[] = {
    {"21/44/0D",
     "IOCTL generic block request",
     {3, 20},
     ask_disk,
     "drive=d:bl request=x:cx",
     "CL = 40-42, 46, 47, 4A, 60-62, 66-68 and 6A; a folder has no tracks"},
    {"21/44/11", "IOCTL query generic block request", {5, 0}, query_disk, "drive=d:bl request=x:cx"},
    {"21/69/00",
     "get volume serial and label",
     {4, 0},
     on_drive<get_media_id>,
     "drive=d:bl",
     "A folder's serial number is its inode number."},
    {"21/69/01",
     "set volume serial and label",
     {4, 0},
     on_drive<set_media_id>,
     "drive=d:bl",
     "For a folder, they last until the run ends."},
};

}  // namespace

Outcome<> control_own_drive(Dos& dos, Drive drive, const Registers& r, bool only_asks) {
    const Row* row = TRY(find_row(dos, r, drive));
    return only_asks ? Outcome<>{} : row->action({dos, drive, r.ds_dx(), r.ch() == fat32_category});
}

extern constexpr Family block_ioctl_services{"ioctl", services};

}  // namespace dosix::dos
