#include "frontend/stream_console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/bytes.hpp"
#include "base/utf8.hpp"

namespace dosix::frontend {
namespace {

namespace exit_status = machine::exit_status;

constexpr std::size_t buffer_size = 16 * 1024;

[[noreturn]] void abort_for_signal(int signal) {
    throw machine::Abort{{exit_status::signal_base + signal}};
}

bool is_transient(int error) {
    return error == EINTR || error == EAGAIN;
}

}  // namespace

StreamConsole::StreamConsole(const Wiring& wiring)
    : descriptors_(wiring.descriptors),
      unix_text_(wiring.unix_text),
      owns_process_(wiring.owns_process),
      stop_(wiring.stop) {
    if (owns_process_) signals_.hold(SIGINT);
}

StreamConsole::~StreamConsole() {
    give_back_input();
}

StreamConsole::Kind StreamConsole::kind(Stream stream) const {
    Kind& kind = kinds_[static_cast<u8>(stream)];
    if (kind != Kind::unknown) return kind;
    struct stat status {};
    fstat(descriptor(stream), &status);
    if (S_ISREG(status.st_mode)) return kind = Kind::file;
    const bool is_own_terminal = owns_process_ && S_ISCHR(status.st_mode) && isatty(descriptor(stream)) != 0;
    return kind = is_own_terminal ? Kind::terminal : Kind::other;
}

bool StreamConsole::await(int descriptor, short events, Nanoseconds duration, int waker) {
    std::array<pollfd, 4> watched{{{descriptor, events, 0},
                                   {duration > 0 ? signals_.descriptor() : -1, POLLIN, 0},
                                   {waker, POLLIN, 0},
                                   {stop_, POLLIN, 0}}};
    const timespec timeout{duration / machine::second, duration % machine::second};
    ppoll(watched.data(), watched.size(), &timeout, nullptr);
    if (watched[0].revents != 0) return true;
    if (watched.back().revents != 0) throw machine::Abort{stopped()};
    if (!signal_) signal_ = signals_.take();
    if (signal_ == SIGINT && offer_interrupt()) signal_.reset();
    if (signal_) abort_for_signal(*signal_);
    return false;
}

void StreamConsole::wait(Nanoseconds duration, bool for_input) {
    flush();
    await(for_input && !input_ended_ ? descriptor(Stream::input) : -1, POLLIN, duration);
}

void StreamConsole::set_deadline(Nanoseconds deadline, std::function<void()> on_expiry) {
    deadline_ = deadline;
    on_expiry_ = std::move(on_expiry);
}

std::span<const u8> StreamConsole::peek() {
    if (unix_text_) {
        if (piece_consumed_ == piece_.size()) convert_next_piece();
        return bytes_of(piece_).subspan(piece_consumed_);
    }
    if (consumed_ == input_.size()) read_more();
    return bytes_of(input_).subspan(consumed_);
}

void StreamConsole::consume(std::size_t count) {
    if (unix_text_) {
        piece_consumed_ = std::min(piece_consumed_ + count, piece_.size());
    } else {
        consumed_ = std::min(consumed_ + count, input_.size());
    }
}

/// False if nothing has come, not even the end.
bool StreamConsole::read_more() {
    if (input_ended_) return false;
    if (!await(descriptor(Stream::input), POLLIN, 0)) {
        if (counted_clock() == nullptr) return false;
        StreamConsole::flush();
        await_until_deadline(descriptor(Stream::input), POLLIN);
    }
    std::array<char, buffer_size> buffer;
    const ssize_t count = read(descriptor(Stream::input), buffer.data(), buffer.size());
    input_ended_ = count == 0 || (count < 0 && !is_transient(errno));
    const std::string_view arrived(buffer.data(), std::max<ssize_t>(count, 0));
    input_.erase(0, std::exchange(consumed_, 0));
    input_ += arrived;
    return count > 0 || input_ended_;
}

/// Text that cannot be converted ends the run, but only once the guest has taken all that is before it.
void StreamConsole::convert_next_piece() {
    do {
        std::string_view rest = std::string_view(input_).substr(consumed_);
        auto piece = text_input_.take(rest, input_ended_, code_page());
        if (!piece) throw machine::Abort{{exit_status::failed, std::move(piece.error())}};
        if (const auto warning = text_input_.take_warning()) write_line("dosix: " + *warning);
        piece_ = std::move(*piece);
        piece_consumed_ = 0;
        piece_host_size_ = input_.size() - consumed_ - rest.size();
        consumed_ += piece_host_size_;
    } while (piece_.empty() && read_more());
}

/// Leaves a file's position at the first byte that the guest has not taken, for the next command to read.
void StreamConsole::give_back_input() {
    std::size_t untaken = input_.size() - consumed_;
    if (piece_consumed_ == 0) {
        untaken += piece_host_size_;
    } else if (piece_.size() <= piece_host_size_) {
        untaken += piece_.size() - piece_consumed_;
    }
    if (untaken > 0) lseek(descriptor(Stream::input), -static_cast<off_t>(untaken), SEEK_CUR);
    consumed_ = input_.size();
}

/// Converted text has other positions than the host's file, so it is like a pipe.
std::optional<u64> StreamConsole::seek(Stream stream, i64 offset, machine::SeekFrom from) {
    if (unix_text_ || kind(stream) != Kind::file) return std::nullopt;
    if (stream == Stream::input) {
        give_back_input();
        input_ended_ = false;
    } else {
        flush();
    }
    constexpr std::array origins = {SEEK_SET, SEEK_CUR, SEEK_END};
    const off_t position = lseek(descriptor(stream), offset, origins[static_cast<u8>(from)]);
    return position < 0 ? std::nullopt : std::optional<u64>(position);
}

void StreamConsole::switch_output(Stream stream) {
    if (stream != output_stream_ || output_.size() >= buffer_size) StreamConsole::flush();
    output_stream_ = stream;
}

void StreamConsole::write(Stream stream, std::span<const u8> bytes) {
    const u64 room = most_output_ - output_count_;
    output_count_ += std::min<u64>(bytes.size(), room);
    append(stream, bytes.first(std::min<u64>(bytes.size(), room)));
    if (bytes.size() > room) {
        throw machine::Abort{
            {exit_status::limit_reached,
             fmt::format("{} wrote more than {} bytes (--max-output)", program_name(), most_output_)}};
    }
}

void StreamConsole::append(Stream stream, std::span<const u8> bytes) {
    switch_output(stream);
    if (!unix_text_ && !is_terminal(stream)) {
        output_ += text_of(bytes);
        return;
    }
    std::optional<TextOutput>& text = text_outputs_[static_cast<u8>(stream)];
    if (!text) text.emplace(is_terminal(stream) ? TextOutput::Form::screen : TextOutput::Form::unix_text);
    text->append(output_, text_of(bytes), code_page());
}

void StreamConsole::finish() {
    for (const Stream stream : {Stream::output, Stream::error}) {
        if (std::optional<TextOutput>& text = text_outputs_[static_cast<u8>(stream)]) {
            switch_output(stream);
            text->finish(output_);
        }
    }
    flush();
}

void StreamConsole::write_line(std::string_view text) {
    switch_output(Stream::error);
    output_ += printable(text) + '\n';
}

void StreamConsole::write_control(Stream stream, std::string_view sequence) {
    switch_output(stream);
    output_ += sequence;
}

void StreamConsole::flush() {
    if (output_.empty()) return;
    const std::string pending = std::exchange(output_, {});
    if (!write_all(descriptor(output_stream_), kind(output_stream_) != Kind::file, pending))
        handle_write_error();
}

/// A pipe that has room takes PIPE_BUF bytes without blocking, so limits and Ctrl-C hold however slow its
/// reader. After a failure, errno has the cause.
bool StreamConsole::write_all(int descriptor, bool may_block, std::string_view bytes) {
    while (!bytes.empty()) {
        if (may_block) await_until_deadline(descriptor, POLLOUT);
        const std::string_view part = may_block ? bytes.substr(0, PIPE_BUF) : bytes;
        const ssize_t count = ::write(descriptor, part.data(), part.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (!is_transient(errno)) {
            return false;
        }
    }
    return true;
}

void StreamConsole::await_until_deadline(int descriptor, short events) {
    for (Nanoseconds duration = 0; !await(descriptor, events, duration);) {
        duration = deadline_ - machine::host_time();
        if (duration <= 0) on_expiry_();
    }
}

/// There is nowhere to say that stderr has failed, and a program can do without it.
void StreamConsole::handle_write_error() const {
    if (errno == EPIPE) throw machine::Abort{{exit_status::output_closed}};
    if (output_stream_ == Stream::error) return;
    if (errno == EBADF) throw machine::Abort{{exit_status::output_closed}};
    throw machine::Abort{
        {exit_status::failed, fmt::format("cannot write to stdout: {}", std::strerror(errno))}};
}

}  // namespace dosix::frontend
