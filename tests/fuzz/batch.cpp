// A batch file, in any encoding, with a drive of each kind for its commands.

#include "fuzz/pc.hpp"

namespace dosix::fuzz {

void batch(Input input) {
    Pc pc(input);
    if (input.take<u8>() % 2 != 0) pc.insert_disks();
    // A line of a batch file counts as one instruction.
    pc.run.machine.instructions_per_second = 2000;
    pc.console.patience = 200 * machine::millisecond;
    pc.run.program = "SUBJECT.BAT";
    pc.run.arguments = {"one.txt", "/B"};
    pc.scratch.write("c/subject.bat", input.rest());
    pc.scratch.write("c/filter.com", kit("filter"));
    pc.execute();
}

}  // namespace dosix::fuzz
