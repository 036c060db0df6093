// The process is the caller's.

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "library/guests.hpp"

namespace dosix::test {
namespace {

/// The kernel's account of the signals that this thread blocks, and that the process ignores or catches.
std::string signal_state() {
    std::ifstream status("/proc/thread-self/status");
    std::string state;
    for (std::string line; std::getline(status, line);) {
        if (line.starts_with("SigBlk") || line.starts_with("SigIgn") || line.starts_with("SigCgt"))
            state += line;
    }
    return state;
}

std::ptrdiff_t open_descriptors() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {});
}

TEST(Manners, ARunLeavesNoHandlerMaskOrDescriptorBehind) {
    const Sandbox box;
    const Command command = command_for(box, busy_sum, {"1"}).options({"--jit", "threshold=0"});
    const std::string signals = signal_state();
    const std::ptrdiff_t descriptors = open_descriptors();
    ASSERT_NE(signals, "");
    EXPECT_EQ(finished(command.run()), (Finished{0, "0000 4E84 "}));
    EXPECT_EQ(signal_state(), signals);
    EXPECT_EQ(open_descriptors(), descriptors);
}

TEST(Manners, NothingIsPrinted) {
    const Sandbox box;
    const Command faulty =
        command_for(box, "print 'out' \n ud2").options({"--trace", "--stats", "--screen", "-"});
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const int status = faulty.run().status();
    const int refusal = Command("test").run().status();
    EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
    EXPECT_EQ(status, 132);
    EXPECT_EQ(refusal, 125);
}

TEST(Manners, AClosedPipeEndsOnlyTheRun) {
    const Sandbox box;
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    close(ends[0]);
    EXPECT_EQ(command_for(box, print_for_ever).output_to(ends[1]).run().status(), 141);
    EXPECT_EQ(Command("test").errors_to(ends[1]).run().status(), 125);
    close(ends[1]);
}

TEST(Manners, CtrlCIsLeftForTheCaller) {
    const Sandbox box;
    const Command command = command_for(box, "jmp $").time_limit(std::chrono::milliseconds(50));
    sigset_t interrupt;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_BLOCK, &interrupt, nullptr);
    raise(SIGINT);
    EXPECT_EQ(command.run().status(), 124);
    const timespec no_wait{};
    EXPECT_EQ(sigtimedwait(&interrupt, nullptr, &no_wait), SIGINT);
    pthread_sigmask(SIG_UNBLOCK, &interrupt, nullptr);
}

TEST(Manners, ATerminalGetsOnlyTheGuestsBytes) {
    const Sandbox box;
    const int near_end = posix_openpt(O_RDWR | O_NOCTTY);
    ASSERT_EQ(unlockpt(near_end), 0);
    const int terminal = open(ptsname(near_end), O_RDWR | O_NOCTTY);
    const Command command = command_for(box, "mov ax, 3 \n int 0x10 \n dos 0x0B00 \n print 0xDB");
    EXPECT_EQ(Command(command).input_from(terminal).output_to(terminal).run().status(), 0);
    EXPECT_EQ(read_some(near_end), "\xDB");
    close(terminal);
    close(near_end);
}

TEST(Manners, TheCommandsVariableIsNotRead) {
    const Sandbox box;
    setenv("DOSIX_OPTIONS", "--wrong", 1);
    EXPECT_EQ(command_for(box, "exit 3").run().status(), 3);
    unsetenv("DOSIX_OPTIONS");
}

}  // namespace
}  // namespace dosix::test
