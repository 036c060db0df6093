#include "app/computer.hpp"

#include "app/statistics.hpp"
#include "app/swaps.hpp"

namespace dosix::app {
namespace {

using machine::Outcome;

/// As two partitions of one image are.
bool is_same_hard_disk(const fs::DiskDrive& one, const fs::DiskDrive& other) {
    return one.kind() == fs::DriveKind::hard_disk && one.medium().origin.first == other.medium().origin.first;
}

bool is_floppy(const std::shared_ptr<fs::DiskDrive>& drive) {
    return drive && drive->kind() == fs::DriveKind::floppy;
}

}  // namespace

Computer::Computer(const Run& run, const Host& host)
    : machine(run.machine, host.console),
      ports(machine, host.peers),
      disks(machine),
      bios(machine),
      run_(run),
      host_(host) {
    host.console.set_screen(&machine.screen());
    machine.tracer().trace(run.trace);
    machine.tracer().send_lines_to(host.trace_sink);
    if (host.gdb != nullptr) stub_.emplace(machine, *host.gdb);
    if (run.statistics) machine.tracer().count_calls();
    if (host.disk_changer != nullptr)
        *host.disk_changer = [this](const frontend::Swap& swap) { return swap_disks(disks.drives(), swap); };
}

Computer::~Computer() {
    if (host_.disk_changer != nullptr) *host_.disk_changer = nullptr;
}

std::optional<u8> Computer::unit_of(const std::shared_ptr<fs::DiskDrive>& drive) {
    for (const auto& [known, unit] : units_) {
        if (known == drive || is_same_hard_disk(*known, *drive)) return unit;
    }
    const auto unit = bios.attach(drive);
    if (unit) units_.emplace_back(drive, *unit);
    return unit;
}

/// A DOS program takes units 0 and 1 for A: and B:, so no other floppy may have them.
Result<void, Outcome> Computer::connect_disks() {
    const Piles drives = disks.drives();
    if (!is_floppy(drives[0]) && is_floppy(drives[1])) bios.attach_empty_floppy_drive();
    for (std::size_t i = 0; i < drives.size(); ++i) {
        if (!drives[i] || (is_floppy(drives[i]) && i > 1 && !run_.boot)) continue;
        if (!unit_of(drives[i]))
            return refuse(exit_status::failed, "--drive {}: a PC has no more than four floppy drives",
                          static_cast<char>('A' + i));
    }
    if (const auto checked = run_.script ? check_swaps(drives, *run_.script) : Result<void, std::string>{};
        !checked)
        return refuse(exit_status::failed, "--keys cannot swap disks: {}", checked.error());
    return {};
}

/// A console that fails now has nowhere to say so, and the status stands.
void Computer::conclude(const Outcome& outcome, bool with_statistics) {
    try {
        if (!outcome.message.empty()) machine.warn(outcome.message);
        if (with_statistics) print_statistics(machine);
        machine.console().finish();
    } catch (const machine::Abort&) {
        return;
    }
}

int Computer::finish(const Outcome& outcome, bool has_started) {
    conclude(outcome, run_.statistics);
    const bool delivered = ports.close(run_.machine.timeout);
    Outcome end = outcome;
    if (end.status == 0 && !delivered) end = {exit_status::failed, "a port's output was not delivered"};
    if (stub_) stub_->report_exit(end.status);
    if (const auto saved = has_started ? save_files() : Result<void, std::string>{}; !saved) {
        end = {exit_status::failed, saved.error()};
        conclude(end, false);
    }
    if (host_.on_end) host_.on_end(end, machine);
    return end.status;
}

Result<void, std::string> Computer::save_files() {
    const auto about = [](const char* option, const std::string& path) {
        return [option, &path](const std::string& cause) {
            return fmt::format("{} {}: {}", option, path, cause);
        };
    };
    if (const auto& path = run_.screen_file) {
        TRY(frontend::save_screen(machine.screen(), machine.console().code_page(), *path, host_.output)
                .map_error(about("--screen", *path)));
    }
    if (!run_.depfile) return {};
    if (run_.script_file) depfile.note(*run_.script_file, fs::FileUse::read);
    for (const auto& drive : disks.drives()) {
        for (const fs::Medium& medium : drive ? drive->pile() : std::span<const fs::Medium>{})
            depfile.note(medium.name,
                         medium.disk->revision() == 0 ? fs::FileUse::read : fs::FileUse::written);
    }
    const auto warn = [this](const std::string& message) { conclude({.message = message}, false); };
    return depfile.save(*run_.depfile, run_.depfile_target, warn)
        .map_error(about("--depfile", *run_.depfile));
}

}  // namespace dosix::app
