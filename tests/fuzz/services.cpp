// Calls to DOS, the BIOS, the BDOS, the drivers and the chips, with any registers. caller.asm makes them.

#include "fuzz/pc.hpp"

namespace dosix::fuzz {

void services(Input input) {
    Pc pc(input);
    if (input.take<u8>() % 2 != 0) pc.insert_disks();
    pc.run.program = "CALLER.COM";
    pc.scratch.write("c/caller.com", kit("caller") + std::string(input.rest()));
    pc.scratch.write("c/subject.exe", kit("exe"));
    pc.scratch.write("c/subject.cmd", kit("cmd"));
    pc.execute();
}

}  // namespace dosix::fuzz
