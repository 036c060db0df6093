// A CP/M-86 program: its groups, fixups and RSXs, and its first instructions.

#include "fuzz/pc.hpp"

namespace dosix::fuzz {

void cmd(Input input) {
    Pc pc(input);
    pc.run.line = input.pick({"SUBJECT ONE.TXT B:TWO;SECRET", "SUBJECT &", "PARENT"});
    pc.console.patience = 100 * machine::millisecond;
    pc.scratch.write("c/subject.cmd", input.rest());
    pc.scratch.write("c/parent.com", kit("cpm-parent"));
    pc.scratch.write("c/other.rsx", kit("rsx"));
    pc.execute();
}

}  // namespace dosix::fuzz
