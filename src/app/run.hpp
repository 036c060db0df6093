#pragma once

#include <optional>
#include <string>
#include <vector>

#include "dos/kernel.hpp"
#include "drivers/memory/settings.hpp"
#include "frontend/display.hpp"
#include "frontend/script/script.hpp"
#include "machine/lines/peer.hpp"
#include "machine/machine.hpp"

namespace dosix::frontend::gdb {
class Connection;
}

namespace dosix::app {

/// A host folder, or disk images, that the guest may see.
struct DriveGrant {
    char letter = 'C';
    std::string path;
    bool read_only = false;
};

struct Variable {
    std::string name;
    std::string value;  ///< empty to remove the variable
};

/// A run, described. Text is in the host's encoding. Of two variables with one name, the later holds.
struct Run {
    std::optional<std::string> program;               ///< with neither this nor a line, the run is a prompt
    std::optional<std::string> line;                  ///< for the shell
    std::vector<std::vector<std::string>> residents;  ///< each a program and its arguments
    std::vector<std::vector<std::string>> devices;    ///< each a driver and its arguments
    std::vector<std::string> arguments;
    bool converts_arguments = true;   ///< those that are host paths, to DOS paths
    bool finds_host_programs = true;  ///< or else only on the drives
    bool uses_leases = true;
    bool upper_case_names = false;  ///< for new host files
    std::vector<DriveGrant> drives{{'C', "."}};
    std::optional<DriveGrant> boot;        ///< its letter follows from its images
    std::optional<std::string> directory;  ///< a DOS path
    std::vector<Variable> environment;
    machine::Config machine{.cpu = {.is_lenient = true}};
    dos::Settings dos;
    drivers::MemorySettings memory;
    bool dos_is_chosen = false;        ///< or else it follows the program
    bool code_page_is_chosen = false;  ///< or else it follows the country
    bool country_is_chosen = false;    ///< or else it follows the code page
    bool unix_text = false;            ///< on the streams that are pipes or files
    std::vector<std::string> trace;    ///< selectors, as the Tracer takes them
    std::optional<std::string> trace_file;
    std::optional<std::string> gdb_socket;
    bool statistics = false;
    std::array<std::string, machine::line_count> printers;  ///< targets; empty for none
    std::array<std::string, machine::line_count> serial_lines;
    frontend::Display display = frontend::Display::automatic;
    std::optional<frontend::Script> script;
    std::optional<std::string> screen_file;
    std::optional<std::string> depfile;
    std::optional<std::string> depfile_target;
    std::optional<std::string> script_file;  ///< that the script came from
    std::optional<u64> most_output;
    bool is_deterministic = false;  ///< asked for; `machine.epoch` makes it so

    void grant(DriveGrant drive) {
        std::erase_if(drives, [&](const DriveGrant& other) { return other.letter == drive.letter; });
        drives.push_back(std::move(drive));
    }
    void choose_dos_plus() {
        dos.dialect = dos::Dialect::dos_plus;
        dos.version = {2, 11};
    }
};

/// What a run is connected to.
struct Host {
    machine::Console& console;
    machine::Peers peers{};
    frontend::DiskChanger* disk_changer = nullptr;  ///< is filled in for as long as there are drives
    /// Is called once, with every folder and image that the run may yet open as a drive.
    std::function<void(std::span<const DriveGrant>)> on_drives_known{};
    frontend::gdb::Connection* gdb = nullptr;
    std::function<void(std::string_view)> trace_sink{};  ///< takes the lines in place of stderr
    int output = 1;                                      ///< the descriptor for `--screen -`
    /// Is told how the run ended, while its machine is still there.
    std::function<void(const machine::Outcome&, machine::Machine&)> on_end{};
};

/// Carries a run out and returns its exit status. What there is to say goes to the console.
int execute(const Run& run, const Host& host);

/// Every service of every layer, in the order of their ids.
std::vector<machine::ServiceInfo> all_services();

}  // namespace dosix::app
