// An image with FAT12, FAT16 or FAT32, bare or in a partition.

#include "fuzz/fuzz.hpp"
#include "fuzz/scratch.hpp"
#include "fuzz/tour.hpp"

namespace dosix::fuzz {

void fat(Input input) {
    const Scratch scratch;
    const unsigned partition = input.take<u8>() % 4;
    tour(scratch.write_image("disk", input.rest(), 0), partition);
}

}  // namespace dosix::fuzz
