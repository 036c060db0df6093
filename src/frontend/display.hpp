#pragma once

#include <string>

#include "base/result.hpp"
#include "machine/console.hpp"

namespace dosix::frontend {

/// Where the screen is shown.
enum class Display : u8 { automatic, terminal, window, none };

/// The descriptor of the terminal to draw on, or -1. One that is not a standard stream stays open.
Result<int, std::string> find_display(Display display);

/// SDL's names for those that the environment points to, with commas between. Empty if there is no desktop.
std::string window_systems();

/// Writes the screen as a PNG if the name says so, or else as UTF-8 text; for `-`, to `output`.
/// The error is the cause.
Result<void, std::string> save_screen(const machine::Screen& screen, const CodePage& code_page,
                                      const std::string& path, int output);

}  // namespace dosix::frontend
