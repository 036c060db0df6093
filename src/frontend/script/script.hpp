#pragma once

#include <string>

#include "base/result.hpp"
#include "frontend/disk_changer.hpp"
#include "frontend/typing.hpp"
#include "machine/clock.hpp"

namespace dosix::frontend {

/// What `--keys` does, step by step. docs/terminal.md has the language.
struct Script {
    struct Wait {
        std::string text;
    };
    struct Pause {
        machine::Nanoseconds duration;
    };
    struct Quit {};
    /// The events follow one another at a hand's pace.
    using Gesture = std::vector<machine::MouseEvent>;
    /// An event's `width`, until the picture's size is known.
    static constexpr u16 in_pixels = 1;

    using Step = std::variant<Typed, Gesture, Wait, Pause, Swap, Quit>;

    std::vector<Step> steps;
};

/// An error gives the place.
Result<Script, std::string> parse_script(std::string_view text);

/// The value of `--keys`: a script, or `@` and the name of a file that has one.
Result<Script, std::string> read_script(std::string_view value);

}  // namespace dosix::frontend
