#pragma once

#include <dosix/dosix.hpp>
#include <optional>

#include "machine/outcome.hpp"
#include "machine/video/screen.hpp"

namespace dosix {

struct Report::Contents {
    machine::Outcome outcome;
    std::string output;
    std::string errors;
    std::string screen;
    std::optional<machine::Picture> picture;
};

}  // namespace dosix
