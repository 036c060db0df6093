#include "app/drives.hpp"

#include <climits>
#include <cstdlib>
#include <utility>

#include "app/environment.hpp"
#include "dos/dos.hpp"
#include "fs/host/outlook.hpp"

namespace dosix::app {
namespace {

/// Absolute and free of links; empty if the path leads nowhere.
std::string real_path(const std::string& path) {
    std::array<char, PATH_MAX> real;
    return realpath(path.c_str(), real.data()) != nullptr ? real.data() : "";
}

/// For a drive that is read-only without the user's having said so.
std::function<void()> explain_once(machine::Machine& machine, const DriveGrant& grant) {
    return [&machine, grant, said = false]() mutable {
        if (std::exchange(said, true)) return;
        machine.warn(
            fmt::format("{0}: was added for a path on the command line, and is read-only; --drive '{0}={1}' "
                        "allows writing",
                        grant.letter, grant.path));
    };
}

}  // namespace

Drives::Drives(const Run& run, Computer& computer, dos::Kernel& kernel)
    : machine_(computer.machine),
      kernel_(kernel),
      disks_(computer.disks),
      upper_case_names_(run.upper_case_names),
      uses_leases_(run.uses_leases),
      depfile_(run.depfile ? &computer.depfile : nullptr) {
    if (!run.machine.epoch) return;
    outlook_ = std::make_shared<fs::host::Outlook>(*run.machine.epoch,
                                                   [&kernel] { return kernel.dos().calendar.stamp(); });
}

Result<void, machine::Outcome> Drives::mount(const DriveGrant& grant,
                                             std::function<void()> on_refused_write) {
    const u8 number = grant.letter - 'A';
    if (Disks::names_images(grant)) {
        kernel_.mount(number, TRY(disks_.open(grant)));
        return {};
    }
    fs::HostFolderOptions options{.read_only = grant.read_only,
                                  .upper_case_names = upper_case_names_,
                                  .code_page = &code_page(),
                                  .on_refused_write = std::move(on_refused_write),
                                  .outlook = outlook_,
                                  .use_leases = uses_leases_};
    if (depfile_ != nullptr) {
        options.on_use = [depfile = depfile_, root = grant.path](const std::string& path, fs::FileUse use) {
            depfile->note(root + (root.ends_with('/') ? "" : "/") + path, use);
        };
    }
    auto volume = fs::HostFolder::mount(grant.path, options);
    if (!volume) {
        return refuse(exit_status::failed, "cannot use '{}' as drive {}: {}", grant.path, grant.letter,
                      volume.error());
    }
    drives_.at(number) = {grant.path, grant.read_only, std::move(*volume)};
    kernel_.mount(number, drives_[number].volume);
    return {};
}

bool Drives::change_directory(std::string_view path) {
    const auto folder = resolve(path);
    if (!folder || !kernel_.change_directory(folder->text())) return false;
    current_ = *folder;
    return true;
}

std::vector<DriveGrant> Drives::folders() const {
    std::vector<DriveGrant> grants;
    for (std::size_t i = 0; i < drives_.size(); ++i) {
        const Drive& drive = drives_[i];
        if (drive.volume) grants.push_back({static_cast<char>('A' + i), drive.host_path, drive.read_only});
    }
    return grants;
}

bool Drives::starts_elsewhere() const {
    return !current_.names.empty() || drives_[current_.drive].host_path != ".";
}

std::optional<DosPath> Drives::resolve(std::string_view path) const {
    std::string text = code_page().upper(path);
    std::ranges::replace(text, '/', '\\');
    std::string_view rest = text;

    DosPath whole = current_;
    if (rest.size() >= 2 && rest[1] == ':') {
        const u8 drive = rest[0] - 'A';
        if (drive != whole.drive) whole = {drive, {}};
        rest.remove_prefix(2);
    }
    if (!kernel_.has_drive(whole.drive)) return std::nullopt;
    if (rest.starts_with('\\')) whole.names.clear();
    while (!rest.empty()) {
        const std::string_view part = rest.substr(0, code_page().find_first_of(rest, "\\"));
        rest.remove_prefix(std::min(part.size() + 1, rest.size()));
        if (part == ".." && !whole.names.empty()) {
            whole.names.pop_back();
        } else if (!part.empty() && part != ".") {
            const auto name = fs::ShortName::parse(part);
            if (!name || name->has_wildcards() || name->text() != part) return std::nullopt;
            whole.names.push_back(*name);
        }
    }
    return whole;
}

bool Drives::is_file(const DosPath& path) const {
    if (path.names.empty()) return false;
    const auto volume = kernel_.dos().drives.volume(path.drive);
    if (!volume) return false;
    const auto entry = (*volume)->find(path.names);
    return entry && !entry->is_folder();
}

/// The current drive comes first, so that a program finds itself where its user expects it.
std::optional<DosPath> Drives::find_on_drives(const std::string& real) const {
    for (std::size_t i = 0; i < drives_.size(); ++i) {
        const u8 number = (current_.drive + i) % drives_.size();
        const Drive& drive = drives_[number];
        if (!drive.volume) continue;
        std::string root = real_path(drive.host_path);
        if (!root.ends_with('/')) root += '/';
        if (!real.starts_with(root)) continue;
        if (real == root) return DosPath{number, {}};
        auto names = drive.volume->short_path(std::string_view(real).substr(root.size()));
        constexpr std::size_t longest_folder = 64;  // what a current directory can hold
        if (names && fs::path_text(fs::PathView(*names).first(names->size() - 1)).size() <= longest_folder) {
            return DosPath{number, std::move(*names)};
        }
    }
    return std::nullopt;
}

Result<DosPath, machine::Outcome> Drives::reach(const std::string& host_path, Links links) {
    std::string real = real_path(host_path);
    const bool is_folder = !real_path(host_path + '/').empty();
    if (is_folder && !real.ends_with('/')) real += '/';
    if (links == Links::kept && !is_folder) {
        const std::size_t name_start = host_path.rfind('/') + 1;
        const std::string folder = real_path(host_path.substr(0, name_start) + '.');
        auto path = find_on_drives(folder + '/' + host_path.substr(name_start));
        if (path && is_file(*path)) return std::move(*path);
    }
    if (auto path = find_on_drives(real)) return std::move(*path);

    std::optional<char> letter;
    for (char next = 'D'; next <= 'Z'; ++next) {
        if (!kernel_.has_drive(next - 'A') && (!letter || spares_first_letters_)) letter = next;
    }
    if (!letter) return refuse(exit_status::failed, "{}: no drive letter is free for its folder", host_path);
    const DriveGrant grant{*letter, real.substr(0, real.rfind('/') + 1), true};
    TRY(mount(grant, explain_once(machine_, grant)));
    if (auto path = find_on_drives(real)) return std::move(*path);
    return refuse(exit_status::cannot_run, "{}: DOS cannot reach this file", host_path);
}

}  // namespace dosix::app
