// A CP/M disk of any format, whole or short.

#include "fuzz/fuzz.hpp"
#include "fuzz/scratch.hpp"
#include "fuzz/tour.hpp"

namespace dosix::fuzz {

void cpm(Input input) {
    const Scratch scratch;
    tour(scratch.write_image("disk", input.rest(), cpm_filling));
}

}  // namespace dosix::fuzz
