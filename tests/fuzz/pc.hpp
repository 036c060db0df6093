#pragma once

#include "app/run.hpp"
#include "fuzz/fuzz.hpp"
#include "fuzz/scratch.hpp"

namespace dosix::fuzz {

/// Has a few lines of input, drops the output, and ends a run that has had its share of counted time or of
/// calls. Nothing in it follows the host's clock, so an input does the same each time.
class Console : public machine::Console {
public:
    bool is_terminal(machine::Stream /*stream*/) const override { return false; }

    std::span<const u8> peek() override;
    void consume(std::size_t count) override { input_.remove_prefix(count); }
    bool input_ended() const override { return input_.empty(); }

    void set_screen(const machine::Screen* screen) override { screen_ = screen; }
    bool watches_screen() const override { return true; }

    void write(machine::Stream stream, std::span<const u8> bytes) override;
    void write_line(std::string_view text) override;
    void flush() override {}
    void finish() override;

    std::optional<u64> seek(machine::Stream, i64, machine::SeekFrom) override { return std::nullopt; }
    void wait(machine::Nanoseconds duration, bool for_input) override;
    void set_deadline(machine::Nanoseconds, std::function<void()>) override {}

    machine::Nanoseconds patience = machine::second;

protected:
    const machine::Screen& screen() const { return *screen_; }

private:
    void spend(std::size_t calls);

    const machine::Screen* screen_ = nullptr;
    std::string_view input_ = "Y\r\n1-2-93\r\nsome\btext\r\nF\r\n";
    std::size_t spent_ = 0;
};

/// A repeatable run, with a few files on C: in a scratch folder.
struct Pc {
    /// Takes a byte that chooses the DOS, the code page, the engine and tracing.
    explicit Pc(Input& input);

    /// A: has FAT, B: has CP/M, and D: is a CD.
    void insert_disks();

    /// No file can grow past a few megabytes meanwhile.
    int execute(const app::Host& host) const;
    int execute();

    Scratch scratch;
    Console console;
    app::Run run;
};

}  // namespace dosix::fuzz
