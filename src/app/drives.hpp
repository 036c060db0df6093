#pragma once

#include <array>
#include <memory>

#include "app/computer.hpp"
#include "app/refusal.hpp"
#include "app/run.hpp"
#include "dos/kernel.hpp"
#include "fs/host_folder.hpp"

namespace dosix::app {

struct DosPath {
    u8 drive = 0;  ///< 0 is A:
    fs::Path names;

    std::string text() const {
        return std::string{static_cast<char>('A' + drive), ':'} + fs::path_text(names);
    }
    bool operator==(const DosPath&) const = default;
    DosPath parent() const { return {drive, {names.begin(), names.end() - 1}}; }
};

/// The kernel's drives, with the host folder behind each that has one.
class Drives {
public:
    /// Whether a symbolic link stands for its target even where the guest could use the link.
    enum class Links : u8 { followed, kept };

    Drives(const Run& run, Computer& computer, dos::Kernel& kernel);

    Result<void, machine::Outcome> mount(const DriveGrant& grant,
                                         std::function<void()> on_refused_write = {});
    bool change_directory(std::string_view path);

    std::vector<DriveGrant> folders() const;

    const CodePage& code_page() const { return machine_.console().code_page(); }

    /// Whether the guest starts somewhere other than the host's working directory.
    bool starts_elsewhere() const;

    /// A DOS path, made whole. Nothing if it is malformed, or has a name that DOS would cut short.
    std::optional<DosPath> resolve(std::string_view path) const;
    bool is_file(const DosPath& path) const;

    /// How the guest reaches a host file or folder. If no drive has it, the folder (that it is, or is in)
    /// becomes the next free one, read-only.
    Result<DosPath, machine::Outcome> reach(const std::string& host_path, Links links);
    /// From now on such folders take the last free letter, not the first.
    void spare_first_letters() { spares_first_letters_ = true; }

private:
    struct Drive {
        std::string host_path;
        bool read_only = false;
        std::shared_ptr<fs::HostFolder> volume;
    };

    std::optional<DosPath> find_on_drives(const std::string& real) const;

    machine::Machine& machine_;
    dos::Kernel& kernel_;
    Disks& disks_;
    bool upper_case_names_;
    bool uses_leases_;
    Depfile* depfile_;  ///< null unless one is wanted
    std::shared_ptr<fs::host::Outlook> outlook_;
    bool spares_first_letters_ = false;
    std::array<Drive, dos::Kernel::drive_count> drives_;
    DosPath current_{'C' - 'A', {}};
};

}  // namespace dosix::app
