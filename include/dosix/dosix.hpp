// dosix runs DOS programs. This is all of its public interface; the manual's library.md says more.
//
//     const dosix::Report report = dosix::Command("SORT.EXE", {"/R"})
//                                      .drive('C', "tools", dosix::Access::read_only)
//                                      .input("a\r\nb\r\n")
//                                      .time_limit(std::chrono::seconds(5))
//                                      .run();
//     std::cout << report.output();

#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <stop_token>
#include <string>
#include <vector>

namespace dosix {

enum class Access { read_write, read_only };

/// What a run left behind.
class [[gnu::visibility("default")]] Report {
public:
    /// The program's own, or one from 124 up that the `dosix` command would have ended with.
    int status() const;
    /// Why dosix refused the run or cut it short, such as a limit or a fault. Empty if the program ended by
    /// itself, and if a signal or a closed pipe ended it.
    const std::string& failure() const;

    /// The bytes of stdout and of stderr, unless they went to a descriptor. dosix's own lines are in stderr.
    const std::string& output() const;
    const std::string& errors() const;

    /// The last screen, after `Command::keep_screen`: as UTF-8 with a line a row, and as a PNG file's bytes.
    const std::string& screen() const;
    std::string picture() const;

    struct Contents;
    explicit Report(std::shared_ptr<const Contents> contents);

private:
    std::shared_ptr<const Contents> contents_;
};

/// A run, described. Text is UTF-8. Nothing is opened or checked until `run`, which reports every mistake.
class [[gnu::visibility("default")]] Command {
public:
    /// A program or batch file, by its DOS name or path; arguments reach it as they are. It sees the drives
    /// that it is given and nothing else of the host. It starts on C:, or else on the first of them.
    explicit Command(std::string program, std::vector<std::string> arguments = {});
    /// Likewise, a line for the built-in shell.
    static Command shell(std::string line);
    /// The words that would follow `dosix`, with its ways: C: is the working directory, and a host path among
    /// the words adds a drive. They are as trusted as a command line is.
    static Command from_command_line(std::vector<std::string> words);

    Command(const Command& other);
    Command& operator=(const Command& other);
    ~Command();

    /// A host folder, or disk images with commas between.
    Command& drive(char letter, std::string path, Access access = Access::read_write);
    /// A variable of the DOS environment. The host's are not passed on.
    Command& variable(std::string name, std::string value);
    /// Any more of the command's options, such as {"--cpu", "286", "--deterministic"}.
    Command& options(const std::vector<std::string>& words);

    /// The bytes of stdin, which is otherwise empty.
    Command& input(std::string bytes);
    /// A file, pipe or socket in place of bytes in memory. It is left open.
    Command& input_from(int descriptor);
    Command& output_to(int descriptor);
    Command& errors_to(int descriptor);
    /// A key script, as `--keys` takes it, but never the name of a file.
    Command& keys(std::string script);
    Command& keep_screen();

    /// Each of these ends the run with status 124. There is no time limit by default. Output is limited to
    /// 64 MB by default if any of it is kept in memory.
    Command& time_limit(std::chrono::duration<double> limit);
    Command& output_limit(std::uint64_t bytes);
    /// Lets another thread end the run, with status 130.
    Command& stop_on(std::stop_token token);

    /// For a process that exists for this run. It gets what the `dosix` command has: the standard streams,
    /// the terminal, a window, signals and DOSIX_OPTIONS. It may also confine the thread for good.
    Command& take_over_process();

    /// Runs a new machine on this thread, to its end. Any number of threads may do so at once.
    [[nodiscard]] Report run() const;

    struct Description;

private:
    Command();

    std::unique_ptr<Description> description_;
};

}  // namespace dosix
