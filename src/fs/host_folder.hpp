#pragma once

#include <functional>

#include "fs/volume.hpp"

namespace dosix::fs {

namespace host {
class Outlook;
}

enum class FileUse : u8 { read, written };

struct HostFolderOptions {
    bool read_only = false;
    bool upper_case_names = false;                     ///< for new files
    const CodePage* code_page = &default_code_page();  ///< of the 8.3 names
    std::function<void()> on_refused_write{};          ///< told of each change that `read_only` stops
    std::function<void(const std::string&, FileUse)> on_use{};  ///< told each file's path below the root
    std::shared_ptr<host::Outlook> outlook{};                   ///< for a repeatable run
    bool use_leases = true;                                     ///< off: no signal handler is installed
    bool use_openat2 = true;  ///< off: walk by descriptor, as on a kernel that lacks the call
};

/// A folder of the host as a volume, by the rules in docs/files.md.
class HostFolder : public Volume {
public:
    /// The error is the host's wording of the cause.
    static Result<std::unique_ptr<HostFolder>, std::string> mount(const std::string& host_path,
                                                                  const HostFolderOptions& options = {});

    /// The guest's path for an existing `sub/long name.c`, which is relative to the root and has no `..`.
    virtual Outcome<Path> short_path(std::string_view host_path) = 0;
};

}  // namespace dosix::fs
