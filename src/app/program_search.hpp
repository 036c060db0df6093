#pragma once

#include "app/drives.hpp"

namespace dosix::app {

/// Finds PROGRAM as a host path, as a DOS path, or along the DOS PATH; in any case, its extension optional.
Result<DosPath, machine::Outcome> find_program(const Run& run, const std::string& name,
                                               std::string_view search_path, Drives& drives);

}  // namespace dosix::app
