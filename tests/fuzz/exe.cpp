// An .EXE or .COM, as PROGRAM or else through each kind of EXEC, which look at it less strictly.

#include "fuzz/pc.hpp"

namespace dosix::fuzz {

void exe(Input input) {
    Pc pc(input);
    pc.run.program = input.pick({"SUBJECT.EXE", "PARENT.COM"});
    pc.console.patience = 100 * machine::millisecond;
    pc.scratch.write("c/subject.exe", input.rest());
    pc.scratch.write("c/parent.com", kit("parent"));
    pc.execute();
}

}  // namespace dosix::fuzz
