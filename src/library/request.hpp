#pragma once

#include "app/command_line.hpp"
#include "library/description.hpp"

namespace dosix::library {

/// Applies a description's options, and checks what its setters took on trust.
Result<app::Request, machine::Outcome> request_of(const Command::Description& description);

}  // namespace dosix::library
