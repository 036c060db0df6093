#include "app/program_search.hpp"

#include <dirent.h>
#include <sys/stat.h>

#include <cerrno>
#include <cstring>

#include "app/environment.hpp"
#include "shell/extensions.hpp"

namespace dosix::app {
namespace {

/// The bare name comes last: `hello` beside `hello.exe` is more likely the host's build.
std::vector<std::string> spellings(const std::string& name, dos::Dialect dialect) {
    const auto last = name.find_last_of("./\\:");
    if (last != std::string::npos && name[last] == '.') return {name};
    std::vector<std::string> names;
    for (const std::string_view extension : shell::program_extensions(dialect))
        names.push_back(fmt::format("{}.{}", name, extension));
    names.push_back(name);
    return names;
}

/// The entry of a host folder that has this name but for its case. Of several, the first in byte order.
std::optional<std::string> match_case(const std::string& folder, std::string_view name) {
    const std::unique_ptr<DIR, int (*)(DIR*)> listing(opendir(folder.empty() ? "." : folder.c_str()),
                                                      closedir);
    if (!listing) return std::nullopt;
    const std::string wanted = upper_case(name);
    std::optional<std::string> match;
    while (const dirent* entry = readdir(listing.get())) {
        if (upper_case(entry->d_name) == wanted && (!match || entry->d_name < *match)) match = entry->d_name;
    }
    return match;
}

class Search {
public:
    Search(const std::string& name, dos::Dialect dialect, Drives& drives)
        : spellings_(spellings(name, dialect)), drives_(drives) {}

    std::optional<std::string> on_host() {
        for (const std::string& spelling : spellings_) {
            if (is_host_file(spelling)) return spelling;
            if (auto path = respell(spelling); path && is_host_file(*path)) return path;
        }
        return std::nullopt;
    }

    /// `folder` is empty for the current directory.
    std::optional<DosPath> in_dos_folder(std::string_view folder) const {
        const std::string_view separator = folder.empty() || folder.ends_with(':') ? "" : "\\";
        for (const std::string& spelling : spellings_) {
            const auto name = guest_text(spelling, drives_.code_page());
            auto path =
                name ? drives_.resolve(fmt::format("{}{}{}", folder, separator, *name)) : std::nullopt;
            if (path && drives_.is_file(*path)) return path;
        }
        return std::nullopt;
    }

    /// Why something of the right name would not do; empty if there was nothing.
    std::string_view obstacle() const { return obstacle_; }

private:
    bool is_host_file(const std::string& path) {
        struct stat status {};
        if (stat(path.c_str(), &status) != 0) {
            if (errno == EACCES || errno == ELOOP) obstacle_ = std::strerror(errno);
            return false;
        }
        if (!S_ISREG(status.st_mode))
            obstacle_ = S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file";
        return S_ISREG(status.st_mode);
    }

    static std::optional<std::string> respell(std::string_view path) {
        std::string found = path.starts_with('/') ? "/" : "";
        while (!path.empty()) {
            std::optional<std::string> part(take_until(path, '/'));
            struct stat status {};
            if (stat((found + *part).c_str(), &status) != 0) part = match_case(found, *part);
            if (!part) return std::nullopt;
            found += *part + (path.empty() ? "" : "/");
        }
        return found;
    }

    std::vector<std::string> spellings_;
    Drives& drives_;
    std::string_view obstacle_;
};

}  // namespace

Result<DosPath, machine::Outcome> find_program(const Run& run, const std::string& name,
                                               std::string_view search_path, Drives& drives) {
    const dos::Dialect dialect = run.dos.dialect;
    Search search(name, dialect, drives);
    const bool is_bare = name.find_first_of("/\\:") == std::string::npos;
    if (is_bare && drives.starts_elsewhere()) {
        if (auto path = search.in_dos_folder("")) return std::move(*path);
    }
    if (const auto file = run.finds_host_programs ? search.on_host() : std::nullopt)
        return drives.reach(*file, Drives::Links::followed);
    if (auto path = search.in_dos_folder("")) return std::move(*path);
    while (is_bare && !search_path.empty()) {
        if (auto path = search.in_dos_folder(take_until(search_path, ';'))) return std::move(*path);
    }
    if (is_bare && dialect == dos::Dialect::dos_plus) {
        if (auto path = search.in_dos_folder(shell::system_drive)) return std::move(*path);
    }
    if (!search.obstacle().empty()) return refuse(exit_status::cannot_run, "{}: {}", name, search.obstacle());
    return refuse(exit_status::not_found, "{}: program not found", name);
}

}  // namespace dosix::app
