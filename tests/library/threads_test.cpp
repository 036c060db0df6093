#include <unistd.h>

#include <future>
#include <iomanip>
#include <thread>

#include "library/guests.hpp"

namespace dosix::test {
namespace {

constexpr unsigned machine_count = 16;

/// Each machine has its own way to be different.
const std::array<Sandbox::Words, 8> variations{{
    {"--jit", "threshold=0"},
    {"--engine", "interpreter"},
    {"--deterministic"},
    {"--dos", "plus"},
    {"--codepage", "932"},
    {"--trace", "--stats"},
    {"--cpu", "486", "--text"},
    {"--keys", "{wait sum}"},
}};

std::string expected_sum(unsigned factor) {
    const unsigned sum = factor * 200 * 201 / 2;
    std::ostringstream text;
    text << std::hex << std::uppercase << std::setfill('0') << std::setw(4) << (sum >> 16) << ' '
         << std::setw(4) << (sum & 0xFFFF) << ' ';
    return text.str();
}

TEST(Threads, SixteenMachinesRunAtOnce) {
    const Sandbox box;
    box.assemble("tools/sum.com", busy_sum);
    box.assemble("tools/fault.com", "ud2");
    // Each leaves its mark in a common folder and waits for all the others, so none can end early.
    std::string batch = "@echo off\r\necho.>M:\\%1\r\n:wait\r\n";
    for (unsigned i = 0; i < machine_count; ++i)
        batch += "if not exist M:\\" + std::to_string(i) + " goto wait\r\n";
    box.write("tools/job.bat", batch + "echo sum\r\nT:\\sum %2\r\ndir >list.txt\r\nT:\\fault\r\n");
    box.make_folder("marks");

    std::vector<std::future<Report>> runs;
    for (unsigned i = 0; i < machine_count; ++i) {
        const std::string name = std::to_string(i);
        box.make_folder(name);
        const Command command = Command("T:\\JOB.BAT", {name, std::to_string(i % 10)})
                                    .drive('C', box.path(name))
                                    .drive('M', box.path("marks"))
                                    .drive('T', box.path("tools"), Access::read_only)
                                    .options(variations[i % variations.size()])
                                    .keep_screen()
                                    .time_limit(std::chrono::minutes(5));
        runs.push_back(std::async(std::launch::async, [command] { return command.run(); }));
    }
    for (unsigned i = 0; i < machine_count; ++i) {
        SCOPED_TRACE(i);
        const Report report = runs[i].get();
        EXPECT_EQ(report.status(), 132) << report.failure();
        EXPECT_TRUE(contains(report.output(), expected_sum(i % 10)));
        EXPECT_TRUE(contains(report.screen(), "sum\n"));
        EXPECT_TRUE(contains(box.read(std::to_string(i) + "/list.txt"), "SUM      DAT"));
    }
}

TEST(Threads, OneCommandRunsOnSeveral) {
    const Sandbox box;
    const Command command = command_for(box, copy_input).input("the same");
    std::array<std::future<Report>, 4> runs;
    for (auto& run : runs) run = std::async(std::launch::async, [&command] { return command.run(); });
    for (auto& run : runs) EXPECT_EQ(finished(run.get()), (Finished{0, "the same"}));
}

TEST(Threads, MachinesHonourEachOthersSharingModes) {
    const Sandbox box;
    box.write("data", "");
    std::array<int, 2> go{};
    std::array<int, 2> said{};
    ASSERT_EQ(pipe(go.data()) | pipe(said.data()), 0);
    const Command open_alone = command_for(box, R"(
        mov dx, name
        dos 0x3D12
        print_flag c
        xor bx, bx
        mov cx, 1
        dos 0x3F00
        exit 0
    name: db 'DATA', 0)");
    std::jthread holder(
        [&] { EXPECT_EQ(Command(open_alone).input_from(go[0]).output_to(said[1]).run().status(), 0); });
    EXPECT_EQ(read_some(said[0]), "0 ");
    EXPECT_EQ(open_alone.run().output(), "1 ");
    close(go[1]);
    holder.join();
    EXPECT_EQ(open_alone.run().output(), "0 ");
    for (const int end : {go[0], said[0], said[1]}) close(end);
}

}  // namespace
}  // namespace dosix::test
