#pragma once

#include <span>
#include <variant>

#include "app/refusal.hpp"
#include "app/run.hpp"

namespace dosix::app {

/// Text for stdout, as --help asks for.
struct Answer {
    std::string text;
};

using Request = std::variant<Run, Answer>;

/// In the order in which they apply.
struct CommandLine {
    std::string_view preset;                 ///< the text of DOSIX_OPTIONS
    std::span<const std::string> options;    ///< from the library's caller
    std::span<const std::string> arguments;  ///< options, and then the program with its own
};

Result<Request, machine::Outcome> parse_command_line(Run run, const CommandLine& line);

}  // namespace dosix::app
