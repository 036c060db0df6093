#include <algorithm>
#include <bitset>

#include "fs/cpm_disk/cpm_disk.hpp"
#include "fs/cpm_disk/open_file.hpp"
#include "fs/source_text.hpp"
#include "fs/source_view.hpp"

namespace dosix::fs::cpm_disk {
namespace {

constexpr u8 attributes_of_dos = cpm_attribute::read_only | cpm_attribute::system | cpm_attribute::archived;

std::optional<u8> user_named(const ShortName& name) {
    for (u8 user = 1; user < user_count && name.stem() == "USER"; ++user) {
        if (name == user_folder(user)) return user;
    }
    return std::nullopt;
}

Outcome<u8> user_of(PathView folder) {
    if (folder.empty()) return 0;
    const auto user = folder.size() == 1 ? user_named(folder.front()) : std::nullopt;
    if (!user) return fail(Error::folder_not_found);
    return *user;
}

/// The top bits of a stored name are attributes.
bool can_store(const ShortName& name) {
    return name.bytes.front() != ' ' && std::ranges::all_of(name.bytes, [](char character) {
               return character >= ' ' && character <= '~';
           });
}

Entry entry_of(const Directory& directory, const Listing& file) {
    const u32 first = file.first_slot();
    return {file.name, to_dos_attributes(attributes_in(directory.slots()[first].marked_name)), file.size,
            directory.stamps_of(first).updated.time()};
}

Entry folder_entry(const ShortName& name) {
    return {name, attribute::folder, 0, {}};
}

class DiskVolume final : public CpmVolume {
public:
    explicit DiskVolume(std::shared_ptr<Store> store) : store_(std::move(store)) {}

    const Format& format() const override { return store_->format(); }
    Outcome<const Directory*> directory() override { return store_->directory(); }
    Disk* sectors() override { return &store_->disk(); }
    bool is_read_only() const override { return store_->disk().is_read_only(); }
    void convert_source_files() override { converts_source_files_ = true; }

    Outcome<Entry> find(PathView path) override {
        if (path.empty()) return folder_entry({});
        const auto file = locate(path);
        if (file) return shown_entry(**file);
        if (file.error() == Error::is_folder) return folder_entry(path.back());
        return fail(file.error());
    }

    Outcome<OpenedFile> open(PathView path, const OpenRequest& request) override {
        return open_with(path, request, Gaps::filled);
    }

    Outcome<OpenedFile> open_sparse(PathView path) override {
        return open_with(path, {.access = Access::read_write}, Gaps::left);
    }

    Outcome<u32> written_length(PathView path, u32 position, u32 size) override {
        const Listing* file = TRY(locate(path));
        return cpm_disk::written_length(format(), *TRY(directory()), *file, position, size);
    }

    Outcome<> remove(PathView path) override {
        const Listing file = *TRY(locate(path));
        Draft draft = TRY(store_->begin_change());
        if (TRY(is_protected(file))) return fail(Error::denied);
        const auto node = TRY(join(file, claim_to_change));
        for (const u32 at : all_slots_of(file)) draft.slots[at].kind = Slot::unused;
        TRY(store_->finish_change(std::move(draft)));
        node->is_removed = true;
        kept_users_.set(file.user);
        return {};
    }

    Outcome<> rename(PathView from, PathView to) override {
        const Listing file = *TRY(locate_file(from));
        const u8 user = TRY(place_for(to));
        Draft draft = TRY(store_->begin_change());
        const auto node = TRY(join(file, claim_to_change));
        for (const u32 at : all_slots_of(file)) {
            draft.slots[at].kind += user - file.user;
            draft.slots[at].rename(to.back());
        }
        TRY(store_->finish_change(std::move(draft)));
        node->user = user;
        node->name = to.back();
        kept_users_.set(file.user);
        return {};
    }

    Outcome<> set_attributes(PathView path, u8 attributes) override {
        const Listing file = *TRY(locate_file(path));
        Draft draft = TRY(store_->begin_change());
        draft.set_attributes(file, attributes_of_dos, to_cpm_attributes(attributes));
        return store_->finish_change(std::move(draft));
    }

    Outcome<Details> details(PathView path) override {
        if (TRY(find(path)).is_folder()) return Details{};
        return details_of(*store_, *TRY(locate(path)));
    }

    Outcome<> set_time(PathView path, TimeOf event, FineTime time) override {
        return set_time_of(*store_, *TRY(locate_file(path)), event, time.coarse);
    }

    Outcome<> make_folder(PathView path) override {
        TRY(place_for(path));
        TRY(store_->disk().prepare_to_write());
        const auto user = user_of(path);
        if (!user) return fail(Error::denied);
        kept_users_.set(*user);
        return {};
    }

    Outcome<> remove_folder(PathView path) override {
        if (!TRY(find(path)).is_folder() || path.empty()) return fail(Error::denied);
        const u8 user = TRY(user_of(path));
        if (has_files(*TRY(directory()), user)) return fail(Error::not_empty);
        kept_users_.reset(user);
        return {};
    }

    Outcome<Cursor> start_search(PathView folder) override { return Cursor{0, TRY(user_of(folder))}; }

    /// The cursor counts one place for each user's folder, or for `.` and `..`, and then the slots.
    Outcome<Entry> next_match(Cursor& cursor, const ShortName& pattern) override {
        const Directory& current = *TRY(directory());
        while (cursor.folder < user_count && cursor.slot < user_count + format().slot_count) {
            const u32 place = cursor.slot++;
            const auto entry = place < user_count ? folder_at(current, cursor.folder, place)
                                                  : entry_at(current, cursor.folder, place - user_count);
            if (!entry || !entry->name.matches(pattern)) continue;
            if (entry->is_folder() || entry->attributes == attribute::label) return *entry;
            return shown_entry(*current.find(cursor.folder, entry->name));
        }
        return fail(Error::not_found);
    }

    Outcome<Space> space() override {
        const u64 free = std::ranges::count(TRY(directory())->used_blocks(), false);
        const u64 total = format().block_count() - format().directory_blocks();
        return Space{total * format().block_size, free * format().block_size};
    }

    Outcome<> add_label(const ShortName& label) override {
        constexpr u8 label_exists = 0x01;
        const auto old = cpm_label();
        if (old && old->name != ShortName{}) return fail(Error::exists);
        CpmLabel changed = old.value_or(CpmLabel{.flags = label_exists, .created = store_->now()});
        changed.name = label;
        changed.updated = store_->now();
        return set_cpm_label(changed);
    }

    /// Only the name goes, since the label also turns on time stamps and passwords.
    Outcome<> remove_label() override {
        auto label = cpm_label();
        if (!label || label->name == ShortName{}) return fail(Error::not_found);
        label->name = {};
        return set_cpm_label(*label);
    }

    std::vector<CpmNotes> cpm_notes(PathView folder) override {
        const auto user = user_of(folder);
        const auto current = directory();
        if (!user || !current) return {};
        const std::vector<Slot>& slots = (*current)->slots();
        std::vector<CpmNotes> all;
        for (const Listing& file : (*current)->files()) {
            CpmNotes notes{file.name};
            notes.attributes =
                attributes_in(slots[file.first_slot()].marked_name) & cpm_attribute::of_programs;
            if (file.password_slot) {
                notes.protection = slots[*file.password_slot].extent & password_modes;
                notes.password = slots[*file.password_slot].password();
            }
            if (file.user == *user && !notes.is_empty()) all.push_back(notes);
        }
        return all;
    }

    Outcome<> set_cpm_notes(PathView folder, const CpmNotes& notes) override {
        Path path{folder.begin(), folder.end()};
        path.push_back(notes.name);
        const Listing file = *TRY(locate_file(path));
        Draft draft = TRY(store_->begin_change());
        draft.set_attributes(file, cpm_attribute::of_programs, notes.attributes);
        draft.change_stamps(file, [&](Stamps& stamps) { stamps.protection = notes.protection; });
        if (file.password_slot) draft.slots[*file.password_slot].kind = Slot::unused;
        if (notes.password != no_password) {
            Slot slot{static_cast<u8>(Slot::password_of_user_0 + file.user), file.stored_name,
                      notes.protection};
            slot.set_password(notes.password);
            TRY(draft.add(slot));
        }
        return store_->finish_change(std::move(draft));
    }

    std::optional<CpmLabel> cpm_label() override {
        const auto current = directory();
        const auto at = current ? (*current)->label_slot() : std::nullopt;
        if (!at) return std::nullopt;
        return (*current)->slots()[*at].as_label();
    }

    Outcome<> set_cpm_label(const CpmLabel& label) override {
        const auto at = TRY(directory())->label_slot();
        Draft draft = TRY(store_->begin_change());
        if (at) {
            draft.slots[*at] = Slot::of(label);
        } else {
            TRY(draft.add(Slot::of(label)));
        }
        return store_->finish_change(std::move(draft));
    }

private:
    static constexpr u8 password_modes = 0xE0;

    static bool has_files(const Directory& directory, u8 user) {
        return std::ranges::count(directory.files(), user, &Listing::user) != 0;
    }

    static std::vector<u32> all_slots_of(const Listing& file) {
        std::vector<u32> all;
        if (file.password_slot) all.push_back(*file.password_slot);
        for (const auto& [index, at] : file.slots) all.push_back(at);
        return all;
    }

    bool has_folder(const Directory& directory, u8 user) const {
        return kept_users_.test(user) || has_files(directory, user);
    }

    std::optional<Entry> folder_at(const Directory& directory, u8 user, u32 place) const {
        if (user != 0)
            return place < 2 ? std::optional{folder_entry(ShortName::dots(place + 1))} : std::nullopt;
        if (place == 0 || !has_folder(directory, place)) return std::nullopt;
        return folder_entry(user_folder(place));
    }

    static std::optional<Entry> entry_at(const Directory& directory, u8 user, u32 at) {
        const Slot& slot = directory.slots()[at];
        if (user == 0 && slot.kind == Slot::label && slot.has_printable_name())
            return Entry{slot.name(), attribute::label, 0, slot.as_label().updated};
        if (slot.kind != user) return std::nullopt;
        const auto file = std::ranges::find(directory.files(), at, &Listing::first_slot);
        if (file == directory.files().end()) return std::nullopt;
        return entry_of(directory, *file);
    }

    Outcome<const Listing*> locate(PathView path) {
        if (path.empty()) return fail(Error::is_folder);
        const u8 user = TRY(user_of(path.first(path.size() - 1)));
        const Directory& current = *TRY(directory());
        if (const Listing* file = current.find(user, path.back())) return file;
        const auto named = user_of(path);
        return fail(named && has_folder(current, *named) ? Error::is_folder : Error::not_found);
    }

    /// For what cannot be done to a user's folder.
    Outcome<const Listing*> locate_file(PathView path) {
        return locate(path).map_error(
            [](Error error) { return error == Error::is_folder ? Error::denied : error; });
    }

    /// The user of a name that is free.
    Outcome<u8> place_for(PathView path) {
        const auto taken = find(path);
        if (taken) return fail(Error::exists);
        if (taken.error() != Error::not_found) return fail(taken.error());
        if (!can_store(path.back())) return fail(Error::denied);
        return user_of(path.first(path.size() - 1));
    }

    Outcome<bool> is_protected(const Listing& file) {
        return (entry_of(*TRY(directory()), file).attributes & attribute::read_only) != 0;
    }

    Outcome<std::shared_ptr<OpenNode>> join(const Listing& file, const std::optional<Claim>& claim) {
        std::erase_if(nodes_, [](const auto& node) { return node.use_count() == 1 || node->is_removed; });
        const auto found = std::ranges::find_if(
            nodes_, [&](const auto& node) { return node->user == file.user && node->name == file.name; });
        if (found == nodes_.end())
            return nodes_.emplace_back(std::make_shared<OpenNode>(OpenNode{file.user, file.name}));
        const OldReaders old_readers =
            TRY(is_protected(file)) ? OldReaders::deny_write : OldReaders::conflict;
        for (const Claim* other : (*found)->claims) {
            if (claim && !can_coexist(*other, *claim, old_readers)) return fail(Error::in_use);
        }
        return *found;
    }

    /// With the size that a read-only open would find.
    Outcome<Entry> shown_entry(const Listing& file) {
        const Entry entry = entry_of(*TRY(directory()), file);
        if (!converts_source_files_ || !is_source_name(file.name) || !file.damage.empty()) return entry;
        auto reader =
            std::make_unique<OpenFile>(store_, TRY(join(file, {})), std::nullopt, false, Gaps::filled);
        return with_source_rule({std::move(reader), entry}, {}, store_->disk()).entry;
    }

    Outcome<> create(PathView path, u8 attributes) {
        const u8 user = TRY(place_for(path));
        const Stamp now = Stamp::of(store_->now());
        Draft draft = TRY(store_->begin_change());
        for (Slot& slot : draft.slots) {  // the password of an earlier namesake
            const bool is_left_over = slot.kind == Slot::password_of_user_0 + user && slot.record_count == 0;
            if (is_left_over && slot.name() == path.back()) slot.kind = Slot::unused;
        }
        TRY(draft.add({user, with_attributes(path.back(), to_cpm_attributes(attributes))}, {now, now}));
        return store_->finish_change(std::move(draft));
    }

    Outcome<OpenedFile> open_with(PathView path, const OpenRequest& request, Gaps gaps) {
        const u8 new_attributes = (request.attributes & attribute::changeable) | attribute::archive;
        OpenAction action =
            request.if_exists == IfExists::truncate ? OpenAction::truncated : OpenAction::opened;
        if (const auto existing = locate(path); !existing) {
            if (existing.error() != Error::not_found || request.if_missing == IfMissing::fail)
                return fail(existing.error());
            TRY(create(path, new_attributes));
            action = OpenAction::created;
        } else if (request.if_exists == IfExists::fail) {
            return fail(Error::exists);
        }

        const Listing file = *TRY(locate(path));
        const bool may_write = action != OpenAction::opened || request.access != Access::read;
        if (may_write && action != OpenAction::created && TRY(is_protected(file))) return fail(Error::denied);
        std::optional<Claim> claim;
        if (request.sharing) claim = Claim{request.access, *request.sharing};
        auto opened = std::make_unique<OpenFile>(store_, TRY(join(file, claim)), claim, may_write, gaps);
        if (action == OpenAction::truncated) {
            TRY(opened->resize(0));
            TRY(set_attributes(path, new_attributes));
        }
        const Entry entry = entry_of(*TRY(directory()), *TRY(locate(path)));
        OpenedFile plain{std::move(opened), entry, action};
        return converts_source_files_ ? with_source_rule(std::move(plain), request, store_->disk())
                                      : std::move(plain);
    }

    std::shared_ptr<Store> store_;
    std::vector<std::shared_ptr<OpenNode>> nodes_;
    std::bitset<user_count> kept_users_;  ///< whose folders are there, for this run, even when empty
    bool converts_source_files_ = false;
};

}  // namespace

Recognition recognise(std::shared_ptr<Disk> disk, const VolumeOptions& options) {
    const Format* format = identify(*disk);
    if (format == nullptr) return nullptr;
    return std::make_shared<DiskVolume>(std::make_shared<Store>(std::move(disk), *format, options));
}

}  // namespace dosix::fs::cpm_disk
