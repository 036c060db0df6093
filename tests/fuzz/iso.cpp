// A CD image: as a volume, or else to boot from, for its El Torito catalogue.

#include "fuzz/pc.hpp"
#include "fuzz/tour.hpp"

namespace dosix::fuzz {

void iso(Input input) {
    if (input.take<u8>() != 'B') {
        const Scratch scratch;
        return tour(scratch.write_image("disc", input.rest(), 0));
    }
    Pc pc(input);
    pc.run.drives.clear();
    pc.run.boot = {.path = pc.scratch.write_image("disc", input.rest(), 0)};
    pc.console.patience = 100 * machine::millisecond;
    pc.execute();
}

}  // namespace dosix::fuzz
