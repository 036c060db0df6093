#pragma once

#include <string>

namespace dosix::fuzz {

/// Opens an image as `--drive` does. If it has a volume, this walks and reads it, makes each kind of change,
/// and walks it again.
void tour(const std::string& image, unsigned partition = 0);

}  // namespace dosix::fuzz
