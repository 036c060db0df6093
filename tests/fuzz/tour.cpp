#include "fuzz/tour.hpp"

#include "fs/image/image.hpp"
#include "fuzz/fuzz.hpp"

namespace dosix::fuzz {
namespace {

using fs::Path;

constexpr std::size_t most_entries = 40;
constexpr u32 piece_size = 2500;  ///< more than a sector, a small cluster or a block, and a multiple of none

/// Any call may fail on a damaged volume.
template <class T>
void attempt(const T& /*outcome*/) {}

fs::ShortName named(std::string_view text) {
    return *fs::ShortName::parse(text);
}

Path beneath(Path folder, const fs::ShortName& name) {
    folder.push_back(name);
    return folder;
}

struct Found {
    Path path;
    bool is_folder;
};

void read_file(fs::Volume& volume, const Path& path) {
    const auto opened = volume.open(path, {});
    if (!opened) return;
    const u32 size = opened->file->size().value_or(0);
    std::vector<u8> bytes(piece_size);
    for (const u32 position : {0U, size / 2, size - 1, size}) {
        const u32 count = opened->file->read(position, bytes).value_or(0);
        require(count == 0 || u64{position} + count <= size, "a read stays within its file");
    }
    attempt(opened->file->details());
}

/// Parents come before their children, and the root first.
std::vector<Found> walk(fs::Volume& volume) {
    std::vector<Found> found{{{}, true}};
    for (std::size_t next = 0; next < found.size(); ++next) {
        const Path path = found[next].path;
        if (!path.empty()) {
            attempt(volume.find(path));
            attempt(volume.details(path));
            if (const auto name = volume.long_name(path))
                attempt(volume.name_for(fs::PathView(path).first(path.size() - 1), *name));
        }
        if (!found[next].is_folder) {
            read_file(volume, path);
            continue;
        }
        attempt(volume.cpm_notes(path));
        for (auto cursor = volume.start_search(path); cursor && found.size() < most_entries;) {
            const auto entry = volume.next_match(*cursor, named("*.*"));
            if (!entry) break;
            // No path that DOS passes on has these.
            if (entry->name.bytes.front() == '.' || entry->name.has_wildcards()) continue;
            found.push_back({beneath(path, entry->name), entry->is_folder()});
        }
    }
    return found;
}

void add_to(fs::Volume& volume, const Path& folder) {
    constexpr std::string_view long_name = "A name of more than one slot.text";
    const Path path = beneath(folder, volume.name_for(folder, long_name).value_or(named("NEW.TXT")));
    const auto created = volume.open(path, {.access = fs::Access::read_write,
                                            .if_exists = fs::IfExists::truncate,
                                            .if_missing = fs::IfMissing::create,
                                            .long_name = long_name});
    if (created) attempt(created->file->write(0, std::vector<u8>(piece_size, 'n')));
    attempt(volume.make_folder_as(beneath(folder, named("NEWFOL~1")), "New folder"));
}

void change_file(fs::Volume& volume, const Path& path) {
    attempt(volume.set_attributes(path, fs::attribute::archive));
    attempt(volume.set_time(path, fs::TimeOf::creation, {}));
    attempt(volume.set_cpm_notes(fs::PathView(path).first(path.size() - 1),
                                 {path.back(), 1, 0x80, {'S', 'E', 'C', 'R', 'E', 'T', ' ', ' '}}));
    const auto opened = volume.open(path, {.access = fs::Access::read_write});
    if (!opened) return;
    fs::File& file = *opened->file;
    const u32 size = file.size().value_or(0);
    attempt(file.write(size + piece_size, std::vector<u8>(piece_size, 'c')));
    attempt(file.set_modified({}));
    attempt(file.resize(size / 2));
    attempt(file.commit());
}

void change(fs::Volume& volume, const std::vector<Found>& found) {
    for (const Found& each : found)
        each.is_folder ? add_to(volume, each.path) : change_file(volume, each.path);
    for (std::size_t i = found.size() - 1; i > 0; --i) {
        const Path& path = found[i].path;
        auto opened = volume.open(path, {.access = fs::Access::read_write});
        if (opened && i % 3 == 0) opened->file.reset();  // the others stay open meanwhile
        if (i % 2 == 0) {
            attempt(volume.rename_as(path, {{named("MOVED" + std::to_string(i))}}, "It has moved"));
        } else {
            attempt(found[i].is_folder ? volume.remove_folder(path) : volume.remove(path));
        }
        if (opened && opened->file) attempt(opened->file->write(0, std::vector<u8>(piece_size, 'o')));
    }
    attempt(volume.remove_label());
    attempt(volume.add_label(named("LABEL")));
    attempt(volume.set_media_id(volume.media_id().value_or(fs::MediaId{})));
    attempt(volume.set_cpm_label(volume.cpm_label().value_or(fs::CpmLabel{named("LABEL")})));
}

}  // namespace

void tour(const std::string& image, unsigned partition) {
    fs::Images images;
    const auto medium = images.open({.path = image, .partition = partition}, {});
    if (!medium) return require(!medium.error().empty(), "a refusal has a cause");
    fs::Volume& volume = *medium->volume;
    attempt(volume.serial_number());
    change(volume, walk(volume));
    if (!volume.is_read_only()) walk(volume);
    const auto space = volume.space();
    require(!space || space->free_bytes <= space->total_bytes, "no more is free than there is");
}

}  // namespace dosix::fuzz
