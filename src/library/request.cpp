#include "library/request.hpp"

#include <cstdlib>

namespace dosix::library {
namespace {

using app::refuse;
using machine::Outcome;
namespace exit_status = machine::exit_status;

constexpr u64 most_output_in_memory = 64 << 20;

/// A NUL would cut a path short, or start another variable.
bool has_nul(const Command::Description& description) {
    const auto in = [](const std::string& text) { return text.find('\0') != std::string::npos; };
    const app::Run& run = description.run;
    return in(run.program.value_or("")) || in(run.line.value_or("")) ||
           std::ranges::any_of(run.arguments, in) ||
           std::ranges::any_of(run.drives, in, &app::DriveGrant::path) ||
           std::ranges::any_of(run.environment, in, &app::Variable::name) ||
           std::ranges::any_of(run.environment, in, &app::Variable::value) ||
           std::ranges::any_of(description.options, in) || std::ranges::any_of(description.command_line, in);
}

Result<app::Run, Outcome> before_options(const Command::Description& description) {
    if (has_nul(description)) return refuse(exit_status::failed, "a name, path or argument has a NUL in it");
    app::Run run = description.run;
    for (const app::DriveGrant& grant : run.drives) {
        if (grant.letter < 'A' || grant.letter > 'Z')
            return refuse(exit_status::failed, "the drive for '{}' needs a letter from A to Z", grant.path);
    }
    for (const app::Variable& variable : run.environment) {
        if (variable.name.empty() || variable.name.find('=') != std::string::npos)
            return refuse(exit_status::failed, "'{}' cannot be the name of a variable", variable.name);
    }
    if (description.keys) {
        auto script = frontend::parse_script(*description.keys);
        if (!script) return refuse(exit_status::failed, "the key script: {}", script.error());
        run.script = std::move(*script);
    }
    if (!description.owns_process) {
        run.display = frontend::Display::none;
        // Each of these needs a signal handler.
        run.uses_leases = false;
        run.machine.cpu.jit.host_fpu = false;
    }
    return run;
}

Result<void, Outcome> after_options(const Command::Description& description, app::Run& run) {
    if (!description.owns_process && run.display != frontend::Display::none) {
        if (run.display != frontend::Display::automatic)
            return refuse(exit_status::failed, "--display needs Command::take_over_process");
        run.display = frontend::Display::none;
    }
    const auto& [input, output, errors] = description.descriptors;
    if (!run.most_output && (!output || !errors)) run.most_output = most_output_in_memory;

    if (run.boot || run.directory || std::ranges::count(run.drives, 'C', &app::DriveGrant::letter) != 0)
        return {};
    if (run.drives.empty()) return refuse(exit_status::failed, "the run has no drive; give it one");
    run.directory = fmt::format("{}:\\", run.drives.front().letter);
    return {};
}

}  // namespace

Result<app::Request, Outcome> request_of(const Command::Description& description) {
    app::Run start = TRY(before_options(description));
    const char* preset = description.owns_process ? std::getenv("DOSIX_OPTIONS") : nullptr;
    app::Request request = TRY(app::parse_command_line(
        std::move(start), {preset != nullptr ? preset : "", description.options, description.command_line}));
    if (auto* run = std::get_if<app::Run>(&request)) TRY(after_options(description, *run));
    return request;
}

}  // namespace dosix::library
