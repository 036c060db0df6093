#include "fs/host_folder.hpp"

#include <fcntl.h>
#include <sys/statvfs.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "base/text.hpp"
#include "fs/host/cpm_list.hpp"
#include "fs/host/locks.hpp"
#include "fs/host/metadata.hpp"
#include "fs/host/resolver.hpp"
#include "fs/host/slots.hpp"
#include "fs/host/source_file.hpp"
#include "fs/source_text.hpp"

namespace dosix::fs {
namespace host {
namespace {

/// Harmless on a regular file; they matter if a pipe or a terminal has just taken its place.
constexpr int cautious = O_NONBLOCK | O_NOCTTY;

bool is_single_name(std::string_view name) {
    return !name.empty() && name != "." && name != ".." &&
           name.find_first_of({"/\0", 2}) == std::string_view::npos;
}

/// Where the host refuses locks, the only opens that fail are those that would change a file's contents in
/// the belief that others are kept out.
Outcome<> join_other_opens(int file, const OpenRequest& request, OpenAction action) {
    if (!request.sharing) return {};
    const Claim claim{action == OpenAction::truncated && request.access == Access::read ? Access::read_write
                                                                                        : request.access,
                      *request.sharing};
    auto staked = stake(file, claim);
    if (staked || staked.error() == Error::in_use) return staked;
    const bool relies_on_it =
        action == OpenAction::opened && claim.access != Access::read && claim.bars_writing();
    return relies_on_it ? staked : Outcome<>{};
}

/// For a name that has just come or gone. A failure here must not fail the change that caused it.
CpmNotes take_cpm_notes(const Folder& folder, const ShortName& name) {
    CpmNotes notes = read_cpm_list(folder.descriptor).value_or(CpmList{}).take(name);
    if (!notes.is_empty())
        static_cast<void>(change_cpm_list(folder.descriptor, [&](CpmList& list) { list.take(name); }));
    return notes;
}

void move_cpm_notes(const Folder& folder, const ShortName& name, const Folder& target,
                    const ShortName& new_name) {
    CpmNotes notes = take_cpm_notes(folder, name);
    take_cpm_notes(target, new_name);
    notes.name = new_name;
    if (!notes.is_empty())
        static_cast<void>(change_cpm_list(target.descriptor, [&](CpmList& list) { list.put(notes); }));
}

class HostVolume final : public HostFolder {
public:
    HostVolume(Root root, const HostFolderOptions& options)
        : resolver_(std::move(root), *options.code_page),
          read_only_(options.read_only),
          uses_leases_(options.use_leases),
          on_refused_write_(options.on_refused_write),
          on_use_(options.on_use),
          outlook_(options.outlook),
          new_letters_(options.upper_case_names ? LetterCase::upper : LetterCase::lower) {}

    Outcome<Entry> find(PathView path) override {
        if (path.empty()) return Entry{{}, attribute::folder, 0, {}};
        return entry(TRY(parent(path)), path.back());
    }

    Outcome<OpenedFile> open(PathView path, const OpenRequest& request) override {
        if (path.empty()) return fail(Error::is_folder);
        const Folder folder = TRY(parent(path));
        auto opened = open_in(folder, path.back(), request);
        // Another process may have created the file between our look and our own attempt.
        if (!opened && opened.error() == Error::exists && request.if_exists != IfExists::fail) {
            return open_in(folder, path.back(), request);
        }
        return opened;
    }

    Outcome<> remove(PathView path) override {
        const auto [folder, node] = TRY(locate_for_change(path));
        if (node.is_folder()) return fail(Error::is_folder);
        if ((default_attributes(node.status, node.name) & attribute::read_only) != 0)
            return fail(Error::denied);
        TRY(check_unclaimed(folder, node));
        TRY(checked(::unlinkat(folder.descriptor, node.name.c_str(), 0)));
        take_cpm_notes(folder, path.back());
        return {};
    }

    Outcome<> rename(PathView from, PathView to) override { return rename_as(from, to, {}); }

    Outcome<> rename_as(PathView from, PathView to, std::string_view long_name) override {
        const auto [folder, node] = TRY(locate_for_change(from));
        const Folder target = TRY(parent(to));
        const bool respells = !long_name.empty() && std::ranges::equal(from, to);
        const std::string name =
            TRY(respells ? new_name(to.back(), long_name) : unused_name(target, to.back(), long_name));
        if (respells && name == node.name) return {};
        TRY(check_unclaimed(folder, node));
        int result = ::renameat2(folder.descriptor, node.name.c_str(), target.descriptor, name.c_str(),
                                 RENAME_NOREPLACE);
        if (result < 0 && (errno == EINVAL || errno == ENOSYS)) {  // NFS has no such flag
            struct stat hidden {};
            if (::fstatat(target.descriptor, name.c_str(), &hidden, AT_SYMLINK_NOFOLLOW) == 0)
                return fail(Error::exists);
            result = ::renameat(folder.descriptor, node.name.c_str(), target.descriptor, name.c_str());
        }
        if (result < 0 && errno == EXDEV) return fail(Error::denied);
        TRY(checked(result));
        if (on_use_) on_use_(target.prefix + name, FileUse::written);
        move_cpm_notes(folder, from.back(), target, to.back());
        return {};
    }

    Outcome<> set_attributes(PathView path, u8 attributes) override {
        const auto [folder, node] = TRY(locate_for_change(path));
        const Descriptor file = TRY(open_node(folder, node, O_RDONLY));
        const struct stat status = TRY(resolver_.root().status(file));
        return write_attributes(file.get(), status, default_attributes(status, node.name), attributes);
    }

    Outcome<Details> details(PathView path) override {
        if (path.empty()) return read_details(resolver_.root().descriptor(), outlook_.get());
        const Folder folder = TRY(parent(path));
        const Node node = TRY(resolver_.node(folder, path.back()));
        auto file = open_node(folder, node, O_RDONLY);
        if (!file) file = resolver_.root().open(folder.prefix + node.name, O_PATH);
        return read_details(TRY(std::move(file)).get(), outlook_.get());
    }

    Outcome<> set_time(PathView path, TimeOf event, FineTime time) override {
        const auto [folder, node] = TRY(locate_for_change(path));
        const Descriptor file = TRY(open_node(folder, node, O_RDONLY));
        return write_time(file.get(), event, time, outlook_.get());
    }

    Outcome<std::string> long_name(PathView path) override {
        const Folder folder = TRY(parent(path));
        return TRY(resolver_.node(folder, path.back())).name;
    }

    Outcome<ShortName> name_for(PathView in, std::string_view long_name) override {
        if (!is_single_name(long_name)) return fail(Error::not_found);
        const Folder folder = TRY(resolver_.folder(in));
        if (const auto name = resolver_.spelling().read(long_name))
            return short_name(in, long_name).value_or(*name);
        const NameTable* table = TRY(resolver_.names(folder));
        const auto exact = table->short_name(long_name, resolver_.spelling());
        return exact ? *exact : table->name_for(long_name);
    }

    Outcome<> make_folder(PathView path) override { return make_folder_as(path, {}); }

    Outcome<> make_folder_as(PathView path, std::string_view long_name) override {
        const Folder folder = TRY(parent(path));
        const std::string name = TRY(unused_name(folder, path.back(), long_name));
        TRY(checked(::mkdirat(folder.descriptor, name.c_str(), ACCESSPERMS)));
        if (struct stat status{}; outlook_ && ::fstatat(folder.descriptor, name.c_str(), &status, 0) == 0)
            outlook_->note_creation(Outlook::key_of(status));
        return {};
    }

    Outcome<> remove_folder(PathView path) override {
        const auto [folder, node] = TRY(locate_for_change(path));
        if (!node.is_folder()) return fail(Error::denied);
        return checked(::unlinkat(folder.descriptor, node.name.c_str(), AT_REMOVEDIR));
    }

    Outcome<Cursor> start_search(PathView path) override {
        const Folder folder = TRY(resolver_.folder(path));
        return slots_.update(path, TRY(resolver_.names(folder))->names());
    }

    Outcome<Entry> next_match(Cursor& cursor, const ShortName& pattern) override {
        const Slots::Folder* searched = slots_.folder(cursor);
        while (searched != nullptr && cursor.slot < searched->slots.size()) {
            const auto& name = searched->slots[cursor.slot++];
            if (!name || !name->matches(pattern)) continue;
            const auto folder = resolver_.folder(searched->path);
            if (!folder) break;
            if (name->stem().starts_with('.')) return dot_entry(*folder, *name);
            if (auto found = entry(*folder, *name)) return found;
        }
        return fail(Error::not_found);
    }

    Outcome<Space> space() override {
        constexpr u64 gigabyte = 1 << 30;
        if (outlook_) return Space{2 * gigabyte, gigabyte};
        struct statvfs system {};
        TRY(checked(::fstatvfs(resolver_.root().descriptor(), &system)));
        return Space{u64{system.f_blocks} * system.f_frsize, u64{system.f_bavail} * system.f_frsize};
    }

    Outcome<Reservation> reserve(u32 number) override {
        if (outlook_) return Reservation{};
        auto folder = TRY(resolver_.root().open(".", O_RDONLY | O_DIRECTORY));
        if (host::is_locked(folder.get(), {number, 1})) return fail(Error::locked);
        TRY(host::lock(folder.get(), {number, 1}));
        return std::make_shared<host::Descriptor>(std::move(folder));
    }

    bool is_read_only() const override { return read_only_; }

    std::vector<CpmNotes> cpm_notes(PathView path) override {
        const auto folder = resolver_.folder(path);
        if (!folder) return {};
        return read_cpm_list(folder->descriptor).value_or(CpmList{}).files;
    }

    Outcome<> set_cpm_notes(PathView path, const CpmNotes& notes) override {
        TRY(check_writable());
        const Folder folder = TRY(resolver_.folder(path));
        return change_cpm_list(folder.descriptor, [&](CpmList& list) { list.put(notes); });
    }

    std::optional<CpmLabel> cpm_label() override {
        return read_cpm_list(resolver_.root().descriptor()).value_or(CpmList{}).label;
    }

    Outcome<> set_cpm_label(const CpmLabel& label) override {
        TRY(check_writable());
        return change_cpm_list(resolver_.root().descriptor(), [&](CpmList& list) { list.label = label; });
    }

    u32 serial_number() override {
        const u64 id = details({}).value_or(Details{}).id;
        return static_cast<u32>(id ^ id >> 32);
    }

    void convert_source_files() override { converts_source_files_ = true; }

    Outcome<Path> short_path(std::string_view host_path) override {
        Path path;
        while (!host_path.empty()) {
            const std::string_view part = take_until(host_path, '/');
            if (!part.empty() && part != ".") path.push_back(TRY(short_name(path, part)));
        }
        return path;
    }

private:
    Entry make_entry(const ShortName& name, const struct stat& status, u8 attributes) const {
        return {name, attributes, size_of(status),
                outlook_ ? outlook_->modified(status) : to_timestamp(status.st_mtime)};
    }

    void watch(HostFile& file, const struct stat& status, const std::string& path, OpenAction action) const {
        if (outlook_) {
            file.set_outlook(outlook_, Outlook::key_of(status));
            if (action != OpenAction::opened) outlook_->note_creation(Outlook::key_of(status));
        }
        if (!on_use_) return;
        on_use_(path, action == OpenAction::opened ? FileUse::read : FileUse::written);
        file.on_change([notify = on_use_, path] { notify(path, FileUse::written); });
    }

    Outcome<ShortName> short_name(PathView in, std::string_view host_name) {
        const Folder folder = TRY(resolver_.folder(in));
        if (const auto name = resolver_.spelling().read(host_name)) {
            if (const auto node = resolver_.node(folder, *name); node && node->name == host_name)
                return *name;
        }
        const auto name = TRY(resolver_.names(folder))->short_name(host_name, resolver_.spelling());
        if (!name) return fail(Error::not_found);
        return *name;
    }

    Outcome<Folder> parent(PathView path) {
        if (path.empty()) return fail(Error::denied);
        return resolver_.folder(path.first(path.size() - 1));
    }

    Outcome<> check_writable() const {
        if (!read_only_) return {};
        if (on_refused_write_) on_refused_write_();
        return fail(Error::read_only_volume);
    }

    Outcome<std::pair<Folder, Node>> locate_for_change(PathView path) {
        Folder folder = TRY(parent(path));
        Node node = TRY(resolver_.node(folder, path.back()));
        TRY(check_writable());
        return std::pair{std::move(folder), std::move(node)};
    }

    Outcome<> check_unclaimed(const Folder& folder, const Node& node) {
        const auto file = open_node(folder, node, O_RDONLY);
        if (file && is_contested(file->get(), claim_to_change)) return fail(Error::in_use);
        return {};
    }

    /// A long name that says no more than the short one takes the usual letter case.
    Outcome<std::string> new_name(const ShortName& name, std::string_view long_name) const {
        TRY(check_writable());
        if (is_single_name(long_name) && long_name != resolver_.spelling().write(name, LetterCase::upper))
            return std::string{long_name};
        auto host_name = resolver_.spelling().write(name, new_letters_);
        if (!host_name) return fail(Error::denied);
        return std::move(*host_name);
    }

    Outcome<std::string> unused_name(const Folder& folder, const ShortName& name,
                                     std::string_view long_name) {
        const auto node = resolver_.node(folder, name);
        if (node) return fail(Error::exists);
        if (node.error() != Error::not_found) return fail(node.error());
        return new_name(name, long_name);
    }

    Outcome<Descriptor> open_node(const Folder& folder, const Node& node, int flags) {
        return resolver_.root().open(folder.prefix + node.name, flags | cautious);
    }

    Outcome<Entry> entry(const Folder& folder, const ShortName& name) {
        const Node node = TRY(resolver_.node(folder, name));
        const u8 defaults = default_attributes(node.status, node.name);
        const auto file = open_node(folder, node, O_RDONLY);
        if (!file) return make_entry(name, node.status, defaults);
        Entry found = make_entry(name, node.status, read_attributes(file->get(), node.status, defaults));
        if (const auto text = dos_text(*file, node.status, name); text && *text) found.size = (*text)->size();
        return found;
    }

    Outcome<std::optional<std::string>> dos_text(const Descriptor& file, const struct stat& status,
                                                 const ShortName& name) const {
        if (!converts_source_files_ || !S_ISREG(status.st_mode) || !is_source_name(name)) return std::nullopt;
        return read_as_dos_text(file.get(), status);
    }

    Outcome<Entry> dot_entry(const Folder& folder, const ShortName& name) const {
        struct stat status {};
        TRY(checked(::fstat(folder.descriptor, &status)));
        return make_entry(name, status, attribute::folder);
    }

    Outcome<OpenedFile> open_in(const Folder& folder, const ShortName& name, const OpenRequest& request) {
        const auto node = resolver_.node(folder, name);
        if (node) return open_existing(folder, *node, name, request);
        if (node.error() != Error::not_found || request.if_missing == IfMissing::fail)
            return fail(node.error());

        const std::string host_name = TRY(new_name(name, request.long_name));
        // O_EXCL follows no link, so the name cannot lead elsewhere.
        Descriptor file = TRY(owned(::openat(folder.descriptor, host_name.c_str(),
                                             O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE)));
        take_cpm_notes(folder, name);  // of a namesake that was removed on the host
        return adopt(std::move(file), folder, host_name, name, request, OpenAction::created);
    }

    Outcome<OpenedFile> open_existing(const Folder& folder, const Node& node, const ShortName& name,
                                      const OpenRequest& request) {
        if (node.is_folder()) return fail(Error::is_folder);
        if (request.if_exists == IfExists::fail) return fail(Error::exists);
        const bool truncates = request.if_exists == IfExists::truncate;
        if (truncates || request.access != Access::read) {
            TRY(check_writable());
            // The host would let root write.
            if ((default_attributes(node.status, node.name) & attribute::read_only) != 0)
                return fail(Error::denied);
        }
        // A claim is a shared lock, which the host grants only to a descriptor that can read.
        auto file = open_node(folder, node, truncates || request.access != Access::read ? O_RDWR : O_RDONLY);
        if (!file && request.access == Access::write) file = open_node(folder, node, O_WRONLY);
        return adopt(TRY(std::move(file)), folder, node.name, name, request,
                     truncates ? OpenAction::truncated : OpenAction::opened);
    }

    Outcome<OpenedFile> adopt(Descriptor file, const Folder& folder, const std::string& host_name,
                              const ShortName& name, const OpenRequest& request, OpenAction action) {
        struct stat status = TRY(resolver_.root().status(file));
        if (S_ISDIR(status.st_mode)) return fail(Error::is_folder);
        TRY(join_other_opens(file.get(), request, action));
        if (action == OpenAction::truncated) {
            TRY(checked(::ftruncate(file.get(), 0)));
            TRY(checked(::fstat(file.get(), &status)));
        }
        const u8 defaults = default_attributes(status, host_name);
        u8 attributes = (request.attributes & attribute::changeable) | attribute::archive;
        if (action == OpenAction::opened) {
            attributes = read_attributes(file.get(), status, defaults);
        } else if (action == OpenAction::truncated || attributes != defaults) {
            TRY(write_attributes(file.get(), status, defaults, attributes));
        }
        std::optional<std::string> text;
        if (request.access == Access::read && !request.raw) text = TRY(dos_text(file, status, name));
        HostFile opened{std::move(file), attributes, defaults, read_only_};
        if (uses_leases_) opened.use_leases();
        if (outlook_ || on_use_) watch(opened, status, folder.prefix + host_name, action);
        Entry found = make_entry(name, status, attributes);
        if (!text) return OpenedFile{std::make_unique<HostFile>(std::move(opened)), found, action};
        found.size = text->size();
        return OpenedFile{std::make_unique<SourceFile>(std::move(opened), status, std::move(*text)), found,
                          action, true};
    }

    Resolver resolver_;
    Slots slots_;
    bool read_only_;
    bool uses_leases_;
    bool converts_source_files_ = false;
    std::function<void()> on_refused_write_;
    std::function<void(const std::string&, FileUse)> on_use_;
    std::shared_ptr<Outlook> outlook_;
    LetterCase new_letters_;
};

}  // namespace
}  // namespace host

Result<std::unique_ptr<HostFolder>, std::string> HostFolder::mount(const std::string& host_path,
                                                                   const HostFolderOptions& options) {
    host::Descriptor folder{::open(host_path.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC)};
    struct stat status {};
    if (!folder || ::fstat(folder.get(), &status) != 0) return fail(std::string{std::strerror(errno)});
    if (host::is_kernel_interface(folder.get())) return fail(std::string{"Not an ordinary file system"});
    return std::make_unique<host::HostVolume>(
        host::Root{std::move(folder), status.st_dev, options.use_openat2}, options);
}

}  // namespace dosix::fs
