#include "dos/dos.hpp"
#include "dos/files/disk_tables.hpp"

namespace dosix::dos {
namespace {

using cpu::Seg;

/// Files have no buffers; only the console does.
void flush_buffers(Dos& dos, Registers&) {
    dos.machine.console().flush();
}

u8 select_drive(Dos& dos, Registers& r) {
    dos.drives.select(r.dl());
    return dos.data.lists().drive_letter_count();
}

u8 get_drive(Dos& dos, Registers&) {
    return dos.drives.current();
}

void set_dta(Dos& dos, Registers& r) {
    dos.data.swappable().dta() = r.ds_dx();
}

void get_dta(Dos& dos, Registers& r) {
    r.set_pointer(Seg::es, cpu::reg::bx, dos.data.swappable().dta());
}

enum class Which : u8 { current_drive, drive_in_dl };

Outcome<Drive> chosen_drive(Dos& dos, const Registers& r, Which which) {
    return dos.drives.from_number(which == Which::drive_in_dl ? r.dl() : 0);
}

Outcome<Dpb> measure(Dos& dos, const Registers& r, Which which) {
    return dos.drives.measure(TRY(chosen_drive(dos, r, which)));
}

template <Which Chosen>
Outcome<u8> get_allocation(Dos& dos, Registers& r) {
    const Dpb dpb = TRY(measure(dos, r, Chosen));
    r.set_pointer(Seg::ds, cpu::reg::bx, dpb.media().address());
    r.set_cx(dpb.sector_size());
    r.set_dx(dpb.cluster_count());
    return dpb.sectors_per_cluster();
}

/// A disk tool would take a likeness for the truth, and mend the sectors to fit it.
template <Which Chosen>
Outcome<u8> get_dpb(Dos& dos, Registers& r) {
    const Drive drive = TRY(chosen_drive(dos, r, Chosen));
    const fs::fat::Layout* layout = TRY(dos.drives.volume(drive))->fat_layout();
    if (dos.drives.disk_drive(drive) != nullptr && (layout == nullptr || layout->bpb.is_fat32()))
        return fail(Error::invalid_drive);
    r.set_pointer(Seg::ds, cpu::reg::bx, TRY(dos.drives.measure(drive)).address());
    return 0;
}

void get_free_space(Dos& dos, Registers& r) {
    const Outcome<Dpb> dpb = measure(dos, r, Which::drive_in_dl);
    if (!dpb) {
        dos.dispatcher.record(dpb.error());
        return r.set_ax(0xFFFF);
    }
    r.set_ax(dpb->sectors_per_cluster());
    r.set_bx(dpb->free_clusters());
    r.set_cx(dpb->sector_size());
    r.set_dx(dpb->cluster_count());
}

/// For the calls that know FAT32.
Outcome<fs::fat::Layout> true_layout(Dos& dos, Drive drive) {
    const fs::fat::Layout* own = TRY(dos.drives.volume(drive))->fat_layout();
    return own != nullptr ? *own : dos.drives.layout(drive);
}

Outcome<> get_extended_dpb(Dos& dos, Registers& r) {
    constexpr u16 none = 0xFFFF;
    const Drive drive = TRY(chosen_drive(dos, r, Which::drive_in_dl));
    const Dpb dpb = TRY(dos.drives.measure(drive));
    const fs::fat::Layout layout = TRY(true_layout(dos, drive));
    const fs::Space space = TRY(dos.drives.space(drive));
    if (r.cx() < ExtendedDpb::byte_size) return fail(Error::bad_request_length);
    const ExtendedDpb block(dos.memory, r.es_di());
    block.clear();
    block.size() = ExtendedDpb::byte_size - sizeof(u16);
    machine::write_bytes(dos.memory, block.dpb().address(),
                         machine::read_bytes(dos.memory, dpb.address(), Dpb::byte_size));
    describe_layout(block.dpb(), layout);
    block.dpb().driver() = end_of_chain;
    block.dpb().next() = end_of_chain;
    block.free_clusters() = std::min<u64>(space.free_bytes / layout.cluster_size(), layout.cluster_count);
    const bool is_fat32 = layout.bpb.is_fat32();
    block.mirroring() = is_fat32 ? layout.bpb.mirroring : 0;
    block.information_sector() = is_fat32 ? u16{layout.bpb.information_sector} : none;
    block.backup_boot_sector() = is_fat32 ? u16{layout.bpb.backup_boot_sector} : none;
    block.root_cluster() = is_fat32 ? layout.bpb.root_cluster : 0;
    block.first_data_sector() = layout.first_data_sector;
    block.last_cluster() = layout.last_cluster();
    block.sectors_per_fat() = layout.bpb.sectors_per_fat();
    return {};
}

Outcome<> get_extended_free_space(Dos& dos, Registers& r) {
    const FullPath root = TRY(replacing(Error::path_not_found, Error::invalid_drive,
                                        dos.paths.canonical(dos.paths.joined(dos.path_at(r.ds_dx()), "."))));
    if (r.cx() < FreeSpace::byte_size) return fail(Error::bad_request_length);
    const fs::Space space = TRY(from_volume(root.volume->space()));
    const fs::fat::Layout layout = TRY(true_layout(dos, root.drive));
    const auto in_units = [&](u32 bytes) {
        const auto count = [&](u64 total) {
            return static_cast<u32>(std::min<u64>(total / std::max(bytes, 1U), UINT32_MAX));
        };
        return FreeSpace::Amount{count(space.free_bytes), count(space.total_bytes)};
    };
    const FreeSpace block(dos.memory, r.es_di());
    block.clear();
    block.size() = FreeSpace::byte_size;
    block.sectors_per_cluster() = layout.bpb.sectors_per_cluster;
    block.sector_size() = layout.bpb.sector_size;
    block.clusters() = in_units(layout.cluster_size());
    block.physical_sectors() = in_units(layout.bpb.sector_size);
    block.physical_clusters() = block.clusters();
    return {};
}

template <bool Enabled>
Outcome<> set_enabled(Dos& dos, Registers& r) {
    return dos.drives.set_enabled(r.dl(), Enabled);
}

void set_verify(Dos& dos, Registers& r) {
    dos.data.verify() = r.al() & 1;
}

u8 get_verify(Dos& dos, Registers&) {
    return dos.data.verify();
}

constexpr std::string_view fat16_note = "A folder is described as a FAT16 disk of under 2 GB.";

constexpr Service services[] = {
    {"21/0D", "flush disk buffers", {1, 0}, flush_buffers, "", "Files have no buffers; flushes the console."},
    {"21/0E", "select drive", {1, 0}, select_drive, "drive=d:dl -> letters=d:al"},
    {"21/19", "get current drive", {1, 0}, get_drive, "-> drive=d:al"},
    {"21/1A", "set DTA", {1, 0}, set_dta, "address=p:ds:dx"},
    {"21/1B",
     "get default drive allocation data",
     {1, 0},
     get_allocation<Which::current_drive>,
     "-> clusters=d:dx"},
    {"21/1C",
     "get drive allocation data",
     {1, 0},
     get_allocation<Which::drive_in_dl>,
     "drive=d:dl -> clusters=d:dx"},
    {"21/1F",
     "get default drive DPB",
     {1, 0},
     get_dpb<Which::current_drive>,
     "-> address=p:ds:bx",
     fat16_note},
    {"21/2E", "set verify flag", {1, 0}, set_verify, "on=d:al", "Only remembered."},
    {"21/2F", "get DTA", {2, 0}, get_dta, "-> address=p:es:bx"},
    {"21/32",
     "get drive DPB",
     {2, 0},
     get_dpb<Which::drive_in_dl>,
     "drive=d:dl -> address=p:ds:bx",
     fat16_note},
    {"21/36",
     "get free disk space",
     {2, 0},
     get_free_space,
     "drive=d:dl -> free=d:bx clusters=d:dx",
     fat16_note},
    {"21/54", "get verify flag", {2, 0}, get_verify, "-> on=d:al"},
    {"21/5F/07", "enable drive", {5, 0}, set_enabled<true>, "drive=d:dl"},
    {"21/5F/08", "disable drive", {5, 0}, set_enabled<false>, "drive=d:dl"},
    {"21/73/02", "get extended DPB", {7, 10}, get_extended_dpb, "drive=d:dl", fat16_note},
    {"21/73/03",
     "get extended free space",
     {7, 10},
     get_extended_free_space,
     "root=s:ds:dx",
     "The true figures."},
};

}  // namespace

extern constexpr Family drive_services{"drive", services};

}  // namespace dosix::dos
