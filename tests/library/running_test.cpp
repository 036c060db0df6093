#include <unistd.h>

#include <thread>

#include "library/guests.hpp"

namespace dosix::test {
namespace {

using namespace std::chrono_literals;

class Library : public testing::Test {
protected:
    Sandbox box;
};

TEST_F(Library, ReportsAProgramsStatusAndOutput) {
    const Report report = command_for(box, echo_tail, {"one", "/two"}).run();
    EXPECT_EQ(finished(report), (Finished{7, " one /two"}));
    EXPECT_EQ(report.failure(), "");
}

TEST_F(Library, KeepsEveryByteOfItsStreams) {
    std::string bytes;
    for (int i = 0; i < 300'000; ++i) bytes += static_cast<char>(i % 251);
    EXPECT_TRUE(command_for(box, copy_input).input(bytes).run().output() == bytes);
    EXPECT_EQ(finished(command_for(box, copy_input).run()), Finished{});
}

TEST_F(Library, UsesTheCallersDescriptorsAndLeavesThemOpen) {
    std::array<int, 2> in{};
    std::array<int, 2> out{};
    ASSERT_EQ(pipe(in.data()) | pipe(out.data()), 0);
    ASSERT_EQ(write(in[1], "piped", 5), 5);
    close(in[1]);
    EXPECT_EQ(finished(command_for(box, copy_input).input_from(in[0]).output_to(out[1]).run()), Finished{});
    EXPECT_EQ(read_some(out[0]), "piped");
    EXPECT_EQ(Command("absent").drive('C', box.path()).errors_to(out[1]).run().errors(), "");
    EXPECT_EQ(read_some(out[0]), "dosix: absent: program not found\n");
    EXPECT_EQ(close(in[0]) | close(out[0]) | close(out[1]), 0);
}

TEST_F(Library, RunsAShellLineWithVariablesAndOptions) {
    const Report report = Command::shell("echo %WHO%> made.txt")
                              .drive('c', box.path())
                              .variable("WHO", "me")
                              .options({"--case", "upper"})
                              .run();
    EXPECT_EQ(finished(report), Finished{});
    EXPECT_EQ(box.read("MADE.TXT"), "me\r\n");
}

TEST_F(Library, StartsOnTheFirstDriveIfThereIsNoC) {
    EXPECT_EQ(Command::shell("cd").drive('F', box.path()).drive('A', box.path()).run().output(), "F:\\\r\n");
    EXPECT_EQ(Command::shell("cd").drive('F', box.path()).drive('C', box.path()).run().output(), "C:\\\r\n");
}

TEST_F(Library, AReadOnlyDriveStaysAsItIs) {
    EXPECT_NE(Command::shell("md new").drive('C', box.path(), Access::read_only).run().errors(), "");
    EXPECT_FALSE(box.exists("new"));
}

TEST_F(Library, NoNameOrArgumentReachesBeyondTheDrives) {
    box.assemble("../outside.com", "exit 0");
    const std::string outside = box.path("../outside.com");
    EXPECT_EQ(Command(outside).drive('C', box.path()).run().status(), 127);
    EXPECT_EQ(command_for(box, echo_tail, {outside}).run().output(), " " + outside);
    EXPECT_EQ(Command::from_command_line({outside}).run().status(), 0);
}

TEST_F(Library, ACommandLineCanAskForHelp) {
    EXPECT_EQ(finished(Command::from_command_line({"--help"}).run()), box.run({"--help"}));
}

TEST_F(Library, TypesKeysAndKeepsTheScreen) {
    Command command = command_for(box, R"(
        mov ah, 0
        int 0x16
        push 0xB800
        pop es
        mov [es:162], al
        mov byte [es:164], 0xDB)");
    EXPECT_EQ(command.keys("@").run().screen(), "");
    const Report report = command.keep_screen().options({"--screen", box.path("saved.png")}).run();
    EXPECT_EQ(report.screen(), "\n @█\n" + std::string(23, '\n'));
    EXPECT_TRUE(report.picture() == box.read("saved.png"));
    EXPECT_EQ(command.options({"--screen", "-"}).run().output(), report.screen());
}

TEST_F(Library, ACopyGoesItsOwnWay) {
    const Command original = command_for(box, copy_input).input("first");
    Command copy = Command::shell("");
    copy = original;
    EXPECT_EQ(copy.input("second").run().output(), "second");
    EXPECT_EQ(original.run().output(), "first");
}

TEST_F(Library, EndsARunAtItsTimeLimitEvenOneThatIsSpent) {
    for (const auto limit : {50ms, 0ms, -5ms}) {
        const Report report = command_for(box, "jmp $").time_limit(limit).run();
        EXPECT_EQ(report.status(), 124);
        EXPECT_TRUE(contains(report.failure(), "still running"));
    }
}

TEST_F(Library, EndsARunAtItsOutputLimit) {
    const Report report = command_for(box, print_for_ever).output_limit(6).run();
    EXPECT_EQ(report.status(), 124);
    EXPECT_EQ(report.output(), "yes\nye");
}

TEST_F(Library, LimitsWhatItKeepsInMemory) {
    const Report flood =
        command_for(box, "again: mov bx, 1 \n mov cx, 0xF000 \n xor dx, dx \n dos 0x4000 \n jmp again").run();
    EXPECT_EQ(flood.status(), 124);
    EXPECT_EQ(flood.output().size(), 64U << 20);
    EXPECT_EQ(command_for(box, "mov bx, 1 \n mov cx, 0x7000 \n dos 0x4200 \n print 'far'").run().output(),
              "far");
}

TEST_F(Library, AnotherThreadStopsARunThatComputesOrWaits) {
    std::array<int, 2> silent{};
    std::array<int, 2> out{};
    ASSERT_EQ(pipe(silent.data()) | pipe(out.data()), 0);
    for (const std::string rest : {"jmp $", copy_input}) {
        const std::stop_source stop;
        const std::jthread stopper([&] {
            read_some(out[0]);
            stop.request_stop();
        });
        Command command = command_for(box, "print 'started' \n" + rest);
        const Report report = command.input_from(silent[0]).output_to(out[1]).stop_on(stop.get_token()).run();
        EXPECT_EQ(report.status(), 130);
        EXPECT_EQ(report.failure(), "the run was stopped");
    }
    for (const int end : {silent[0], silent[1], out[0], out[1]}) close(end);
}

TEST_F(Library, ARunThatIsStoppedBeforehandDoesNothing) {
    const std::stop_source stop;
    stop.request_stop();
    EXPECT_EQ(Command::shell("md new").drive('C', box.path()).stop_on(stop.get_token()).run().status(), 130);
    EXPECT_FALSE(box.exists("new"));
}

TEST_F(Library, NamesEachMistake) {
    const Command good = command_for(box, "exit 0");
    const auto refuses = [](const Command& command, const std::string& cause) {
        const Report report = command.run();
        EXPECT_TRUE(is_refusal(finished(report), 125, cause));
        EXPECT_TRUE(contains(report.failure(), cause));
    };
    refuses(Command("test"), "no drive");
    refuses(Command(good).drive('1', box.path()), "A to Z");
    refuses(Command(good).drive('D', box.path("absent")), "absent");
    refuses(Command(good).variable("A=B", "C"), "A=B");
    refuses(Command(good).variable("A", {"B\0C=D", 5}), "NUL");
    refuses(Command(good).keys("{Nokey}"), "Nokey");
    refuses(Command(good).options({"--cpu", "z80"}), "z80");
    refuses(Command(good).options({"stray"}), "'stray' is not an option");
    refuses(Command(good).options({"-c", "dir"}), "-c");
    refuses(Command(good).options({"--display", "window"}), "take_over_process");
    EXPECT_TRUE(contains(Command(good).input_from(-1).run().failure(), "is not open"));
}

}  // namespace
}  // namespace dosix::test
