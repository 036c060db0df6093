// Each way in which a run can end.

#include <csignal>

#include "support/sandbox.hpp"

namespace dosix::test {
namespace {

constexpr const char* print_for_ever = "again: print 'more' \n jmp again";

TEST(Endings, TheStatusIsTheProgramsOwn) {
    EXPECT_EQ(Sandbox().run_source("exit 213"), Finished{213});
}

TEST(Endings, ADivideOverflowShowsTheInstructionAndItsOperands) {
    const Finished finished =
        Sandbox().run_source("mov ax, 0x1234 \n mov dx, 7 \n mov bx, 0x200 \n div word [bx+2]");
    EXPECT_EQ(finished.status, 136);
    EXPECT_EQ(finished.output, "");
    for (const char* part :
         {"Divide overflow", "TEST.COM: divide overflow at ", ":0109: div ",
          ":0202]=0000, ax=1234, dx=0007; if it times the machine, --speed 10 may help\n"}) {
        EXPECT_TRUE(contains(finished.errors, part));
    }
}

TEST(Endings, AnInvalidOpcodeNamesTheOptionThatMayHelp) {
    const Sandbox box;
    EXPECT_TRUE(is_refusal(box.run_source("db 0xFF, 0xFF, 1, 2"), 132, ":0100: bytes FF FF 01 02\n"));
    EXPECT_TRUE(is_refusal(box.run_source("movzx ax, bl", {"--cpu", "286"}), 132,
                           "movzx ax, bl (0F B6 C3) with bl=00; --cpu 386 may help"));
}

TEST(Endings, AProgramThatHasLostItsNameIsStillNamed) {
    const std::string source = R"(
        mov word [0x2C], 0  ; its environment
        mov ax, cs
        dec ax
        mov es, ax
        mov byte [es:8], 0  ; the name in its memory block
        db 0xFF, 0xFF)";
    EXPECT_TRUE(is_refusal(Sandbox().run_source(source), 132, "dosix: the program: "));
}

TEST(Endings, AnOffsetBeyondTheSegmentIsAFault) {
    const Sandbox box;
    EXPECT_TRUE(is_refusal(box.run_source("mov ax, [0xFFFF]"), 139, "--cpu 8086"));
    EXPECT_EQ(box.run_source("mov ax, [0xFFFF]", {"--cpu", "8086"}), Finished{});
}

TEST(Endings, AMachineThatCannotGoOnSaysWhy) {
    const Sandbox box;
    EXPECT_TRUE(is_refusal(box.run_source("cli \n hlt"), 124, "halted with interrupts off"));
    EXPECT_TRUE(is_refusal(box.run_source("jmp 0xFFFF:0"), 124, "restarted the machine"));
    EXPECT_TRUE(is_refusal(box.run_source("mov sp, 1 \n push ax"), 139, "triple fault"));
}

TEST(Endings, TheTimeoutEndsLoopsAndSleeps) {
    for (const char* source :
         {"jmp $", "cli \n jmp $", "again: hlt \n jmp again", "mov cx, -1 \n mov ah, 0x86 \n int 0x15"}) {
        EXPECT_TRUE(is_refusal(Sandbox().run_source(source, {"--timeout", "0.1"}), 124, "--timeout"))
            << source;
    }
}

TEST(Endings, TheTimeoutEndsBlockedReadsAndWrites) {
    const Sandbox box;
    for (const char* source :
         {"mov bx, 0 \n mov cx, 1 \n dos 0x3F00", "mov ah, 0 \n int 0x16", print_for_ever}) {
        box.assemble("a.com", source);
        EXPECT_EQ(Process(box.launch({"--timeout", "0.2", "a"})).wait(), 124) << source;
    }
}

TEST(Endings, CtrlCGives130) {
    const Sandbox box;
    for (const char* source : {"jmp $", "mov ah, 0 \n int 0x16", print_for_ever}) {
        box.assemble("a.com", std::string("print 'ready'\n") + source);
        Process process(box.launch({"a"}));
        EXPECT_TRUE(process.receive().starts_with("ready"));
        process.signal(SIGINT);
        EXPECT_EQ(process.wait(), 130) << source;
    }
}

TEST(Endings, AClosedStdoutGives141) {
    const Sandbox box;
    box.assemble("a.com", print_for_ever);
    Process process(box.launch({"a"}));
    process.close_output();
    EXPECT_EQ(process.finish(), Finished{141});
}

}  // namespace
}  // namespace dosix::test
