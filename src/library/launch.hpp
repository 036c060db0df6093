#pragma once

#include "library/description.hpp"
#include "library/report.hpp"

namespace dosix::library {

/// Connects a run to the host, carries it out, and gathers what it left.
Report::Contents launch(const Command::Description& description);

}  // namespace dosix::library
