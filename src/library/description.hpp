#pragma once

#include <dosix/dosix.hpp>

#include "app/run.hpp"

namespace dosix {

struct Command::Description {
    /// A stream's descriptor, unless it is kept in memory.
    using Descriptors = std::array<std::optional<int>, 3>;

    app::Run run;                           ///< before any option
    std::vector<std::string> options;       ///< these come before `command_line`
    std::vector<std::string> command_line;  ///< which may have a program too
    std::optional<std::string> keys;
    std::string input;
    Descriptors descriptors;
    std::stop_token stop;
    bool keeps_screen = false;
    bool owns_process = false;
};

}  // namespace dosix
