#pragma once

#include <array>
#include <string>

#include "frontend/host_signals.hpp"
#include "frontend/text_input.hpp"
#include "frontend/text_output.hpp"
#include "machine/console.hpp"
#include "machine/outcome.hpp"

namespace dosix::frontend {

/// The console on three file descriptors, each of which may be a file, a pipe or a terminal. The keys of a
/// terminal are for UserConsole.
class StreamConsole : public machine::Console {
public:
    using Stream = machine::Stream;
    using Nanoseconds = machine::Nanoseconds;

    struct Wiring {
        std::array<int, 3> descriptors{};
        bool unix_text = false;    ///< pipes and files carry UTF-8 and LF instead of the guest's own bytes
        bool owns_process = true;  ///< or else Ctrl-C is not for the run, and a terminal is like a pipe
        int stop = -1;             ///< a descriptor that ends the run when it is readable
    };

    /// How `Wiring::stop` ends a run.
    static machine::Outcome stopped() { return {machine::exit_status::interrupted, "the run was stopped"}; }

    explicit StreamConsole(const Wiring& wiring);
    ~StreamConsole() override;

    bool is_terminal(Stream stream) const override { return kind(stream) == Kind::terminal; }

    std::span<const u8> peek() override;
    void consume(std::size_t count) override;
    bool input_ended() const override { return input_ended_; }

    void write(Stream stream, std::span<const u8> bytes) override;
    void write_line(std::string_view text) override;
    void flush() override;
    void finish() override;

    std::optional<u64> seek(Stream stream, i64 offset, machine::SeekFrom from) override;
    void wait(Nanoseconds duration, bool for_input) override;
    void set_deadline(Nanoseconds deadline, std::function<void()> on_expiry) override;

    /// The run ends at the first byte past so many, on stdout and stderr together.
    void limit_output(u64 bytes) { most_output_ = bytes; }

    HostSignals& signals() { return signals_; }
    /// Writes at once, past the streams, to a terminal. One that has gone is left to SIGHUP.
    void send(int terminal, std::string_view bytes) { write_all(terminal, true, bytes); }

protected:
    int descriptor(Stream stream) const { return descriptors_[static_cast<u8>(stream)]; }
    /// Whether the descriptor, which may be -1, became ready in time. A signal ends the run, and something
    /// to read on `waker` ends the wait.
    bool await(int descriptor, short events, Nanoseconds duration, int waker = -1);
    /// A sequence of dosix's own, in its place among the guest's bytes.
    void write_control(Stream stream, std::string_view sequence);

private:
    enum class Kind : u8 { unknown, file, terminal, other };

    Kind kind(Stream stream) const;

    bool read_more();
    void convert_next_piece();
    void give_back_input();
    void switch_output(Stream stream);
    bool write_all(int descriptor, bool may_block, std::string_view bytes);
    void await_until_deadline(int descriptor, short events);
    void append(Stream stream, std::span<const u8> bytes);
    void handle_write_error() const;

    std::array<int, 3> descriptors_;
    mutable std::array<Kind, 3> kinds_{};
    bool unix_text_;
    bool owns_process_;
    int stop_;
    HostSignals signals_;
    std::optional<int> signal_;  ///< the one that is ending the run

    std::string input_;
    std::size_t consumed_ = 0;
    bool input_ended_ = false;
    TextInput text_input_;
    std::string piece_;  ///< what `text_input_` made of the bytes before `consumed_`
    std::size_t piece_consumed_ = 0;
    std::size_t piece_host_size_ = 0;

    std::string output_;
    u64 output_count_ = 0;
    u64 most_output_ = UINT64_MAX;
    std::array<std::optional<TextOutput>, 3> text_outputs_;  ///< by stream, for those that have needed one
    Stream output_stream_ = Stream::output;
    Nanoseconds deadline_ = machine::never;
    std::function<void()> on_expiry_;
};

}  // namespace dosix::frontend
