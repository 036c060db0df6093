#include "dos/files/drives.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "dos/files/disk_tables.hpp"

namespace dosix::dos {
namespace {

constexpr u16 drive_text_size = 2;
constexpr u16 usual_sector_size = 512;
constexpr u32 folder_cluster_size = 32 << 10;

fs::fat::Layout shown_layout(fs::Volume& volume, fs::Space space, bool is_folder) {
    const fs::fat::Layout* own = volume.fat_layout();
    if (own != nullptr && !own->bpb.is_fat32()) return *own;
    return pretended_layout(space.total_bytes, is_folder ? folder_cluster_size : usual_sector_size);
}

/// Programs expect the table at offset 103h.
FarPointer reserve_assignments(SystemArea& system) {
    constexpr u16 offset = 0x103;
    return far(system.reserve(offset % paragraph_size + Drives::count).segment - offset / paragraph_size,
               offset);
}

}  // namespace

std::string drive_text(Drive drive) {
    return {static_cast<char>('A' + drive), ':'};
}

std::optional<Drive> drive_prefix(std::string_view text) {
    if (text.size() < drive_text_size || text[1] != ':') return std::nullopt;
    return fs::ascii_upper(text[0]) - 'A';
}

Drives::Drives(SystemArea& system, FarPointer driver, const Settings& settings)
    : data_(system.data()),
      driver_(driver),
      dpbs_(system.reserve(count * Dpb::size_in(settings.version))),
      assignments_(reserve_assignments(system)),
      version_(settings.version),
      converts_source_files_(settings.converts_source_files) {
    const ListOfLists lists = data_.lists();
    lists.cds_array() = system.reserve(count * Cds::byte_size);
    lists.drive_letter_count() = count;
    lists.largest_sector() = usual_sector_size;
    lists.boot_drive() = boot_drive + 1;
    data_.swappable().current_drive() = boot_drive;
    for (Drive drive = 0; drive < count; ++drive) {
        machine::write_string(data_.memory(), cds(drive).path().address(), drive_text(drive) + '\\');
        cds(drive).root_length() = drive_text_size;
        assign(drive, drive);
    }
    link_dpbs();
}

Cds Drives::cds(Drive drive) const {
    const u16 size = version_ < Version{4, 0} ? Cds::size_before_dos_4 : Cds::byte_size;
    return {data_.memory(), data_.lists().cds_array().get() + drive * size};
}

void Drives::mount(Drive drive, std::shared_ptr<fs::Volume> volume) {
    if (converts_source_files_) volume->convert_source_files();
    install(drive, {.folder = std::move(volume)});
}

void Drives::mount(Drive drive, std::shared_ptr<fs::DiskDrive> disks, std::optional<BlockUnit> unit) {
    for (const fs::Medium& medium : disks->pile()) {
        if (converts_source_files_) medium.volume->convert_source_files();
    }
    install(drive, {.disks = std::move(disks), .unit = std::move(unit)});
}

void Drives::install(Drive drive, Mount mount) {
    const BlockUnit unit = mount.unit.value_or(BlockUnit{driver_, drive});
    mounts_.at(drive) = std::move(mount);
    cds(drive).flags() =
        Cds::physical | (is_cd_rom(drive) ? Cds::network | Cds::hidden_from_network_list : 0);
    cds(drive).dpb() = dpb(drive).address();
    dpb(drive).drive() = drive;
    dpb(drive).unit() = unit.unit;
    dpb(drive).driver() = unit.driver;
    describe_layout(dpb(drive), pretended_layout(UINT32_MAX, folder_cluster_size));
    if (disk_drive(drive) != nullptr) static_cast<void>(measure(drive));
    const ListOfLists lists = data_.lists();
    lists.block_device_count() = std::max<u8>(lists.block_device_count(), drive + 1);
    if (unit.driver == driver_)
        DeviceHeader(data_.memory(), driver_).unit_count() = lists.block_device_count();
    lists.largest_sector() = std::max<u16>(lists.largest_sector(), dpb(drive).sector_size());
    link_dpbs();
}

void Drives::link_dpbs() {
    FarPointer next = end_of_chain;
    for (Drive drive = count; drive-- > 0;) {
        if (mounts_[drive].is_used()) dpb(drive).next() = std::exchange(next, dpb(drive).address());
    }
    data_.lists().first_dpb() = next;
}

bool Drives::exists(Drive drive) const {
    return drive < count && mounts_[drive].is_used() &&
           (cds(drive).flags() & (Cds::physical | Cds::network)) != 0;
}

bool Drives::is_cd_rom(Drive drive) const {
    return disk_drive(drive) != nullptr && disk_drive(drive)->kind() == fs::DriveKind::cd_rom;
}

bool Drives::have_common_ids(Drive one, Drive other) const {
    const fs::DiskDrive* first = disk_drive(one);
    const fs::DiskDrive* second = disk_drive(other);
    if (first == nullptr || second == nullptr || first == second) return first == second;
    return first->medium().origin.first != nullptr && first->medium().origin == second->medium().origin;
}

Outcome<fs::Volume*> Drives::volume(Drive drive) const {
    if (!exists(drive)) return fail(Error::invalid_drive);
    const Mount& mount = mounts_[drive];
    if (mount.folder) return mount.folder.get();
    if (!std::exchange(mount.is_being_checked, true)) {
        // A driver's check may never return, if the program ends inside it.
        const std::unique_ptr<bool, void (*)(bool*)> check(&mount.is_being_checked,
                                                           [](bool* flag) { *flag = false; });
        if (mount.unit) mount.unit->check_media();
        const u32 changes = mount.disks->change_count();
        if (std::exchange(mount.noticed_changes, changes) != changes) notice_change(drive);
    }
    return mount.disks->medium().volume.get();
}

/// The current directory goes back to the root unless the new disk has it too.
void Drives::notice_change(Drive drive) const {
    if (converts_source_files_) mounts_[drive].disks->medium().volume->convert_source_files();
    const std::string directory = current_directory(drive);
    fs::Path names;
    for (std::string_view rest = directory; !rest.empty();)
        names.push_back(fs::ShortName::parse(take_until(rest, '\\')).value_or(fs::ShortName{}));
    const auto found = mounts_[drive].disks->medium().volume->find(names);
    write_current_directory(drive, found && found->is_folder() ? names : fs::Path{});
    static_cast<void>(measure(drive));
}

void Drives::select(Drive drive) {
    if (exists(assigned_to(drive))) data_.swappable().current_drive() = drive;
}

Outcome<Drive> Drives::from_number(u8 number) const {
    const Drive drive = assigned_to(letter_of(number));
    if (!exists(drive)) return fail(Error::invalid_drive);
    return drive;
}

Outcome<> Drives::set_enabled(Drive drive, bool enabled) {
    if (drive >= count || !mounts_[drive].is_used()) return fail(Error::invalid_drive);
    cds(drive).flags() = (cds(drive).flags() & ~Cds::physical) | (enabled ? Cds::physical : 0);
    return {};
}

void Drives::assign(Drive letter, Drive drive) {
    if (letter < count) GuestValue<u8>(data_.memory(), assignments_ + letter) = drive + 1;
}

Drive Drives::assigned_to(Drive letter) const {
    return letter < count ? GuestValue<u8>(data_.memory(), assignments_ + letter) - 1 : letter;
}

Outcome<fs::MediaId> Drives::media_id(Drive drive) const {
    fs::Volume* mounted = TRY(volume(drive));
    if (!mounts_[drive].folder)
        return replacing(Error::file_not_found, Error::access_denied, from_volume(mounted->media_id()));
    return mounts_[drive].media_id.value_or(
        fs::MediaId{mounted->serial_number(), padded<sizeof fs::MediaId::label>("NO NAME", ' ')});
}

Outcome<> Drives::set_media_id(Drive drive, const fs::MediaId& id) {
    fs::Volume* mounted = TRY(volume(drive));
    if (!mounts_[drive].folder)
        return replacing(Error::file_not_found, Error::access_denied, from_volume(mounted->set_media_id(id)));
    mounts_[drive].media_id = id;
    return {};
}

std::string Drives::current_directory(Drive drive) const {
    if (disk_drive(drive) != nullptr) static_cast<void>(volume(drive));  // its disk may have been changed
    if (const auto tail = dpb(drive).tail(); tail && disk_drive(drive) != nullptr) {
        return machine::read_string(data_.memory(), tail->path().address(),
                                    tail->cluster() == 0 ? 0 : Dpb::Tail::path_size - 1);
    }
    std::string path = machine::read_string(data_.memory(), cds(drive).path().address(), Cds::path_size - 1);
    return path.erase(0, drive_text_size + 1);
}

Outcome<> Drives::set_current_directory(Drive drive, fs::PathView path) {
    if (drive_text_size + fs::path_text(path).size() >= Cds::path_size) return fail(Error::path_not_found);
    write_current_directory(drive, path);
    return {};
}

void Drives::write_current_directory(Drive drive, fs::PathView path) const {
    const std::string text = fs::path_text(path);
    machine::write_string(data_.memory(), cds(drive).path().address(), drive_text(drive) + text);
    const auto tail = dpb(drive).tail();
    const auto mounted = volume(drive);
    if (!tail || !mounted) return;
    constexpr u16 unknown = 0xFFFF;
    const u16 cluster = low_word((*mounted)->find(path).value_or(fs::Entry{}).first_cluster);
    tail->cluster() = cluster == 0 && !path.empty() ? unknown : cluster;
    machine::write_string(data_.memory(), tail->path().address(), text.substr(1));
}

Outcome<fs::Space> Drives::space(Drive drive) const {
    return from_volume(TRY(volume(drive))->space());
}

Outcome<fs::fat::Layout> Drives::layout(Drive drive) const {
    fs::Volume* mounted = TRY(volume(drive));
    return shown_layout(*mounted, TRY(from_volume(mounted->space())), mounts_[drive].folder != nullptr);
}

Outcome<Dpb> Drives::measure(Drive drive) const {
    fs::Volume* mounted = TRY(volume(drive));
    const fs::Space space = TRY(from_volume(mounted->space()));
    const fs::fat::Layout shown = shown_layout(*mounted, space, mounts_[drive].folder != nullptr);
    describe_layout(dpb(drive), shown);
    dpb(drive).free_clusters() = std::min<u64>(space.free_bytes / shown.cluster_size(), shown.cluster_count);
    return dpb(drive);
}

}  // namespace dosix::dos
