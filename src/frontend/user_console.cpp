#include "frontend/user_console.hpp"

#include <poll.h>

#include <utility>

#include "frontend/display.hpp"
#include "machine/outcome.hpp"

namespace dosix::frontend {
namespace {

constexpr machine::Nanoseconds frame_interval = 10 * machine::millisecond;
/// Between two programs of a batch file, the window stays.
constexpr machine::Nanoseconds patience_of_a_window = 300 * machine::millisecond;

}  // namespace

UserConsole::UserConsole(const Wiring& wiring, Options options)
    : StreamConsole(wiring),
      terminal_(*this, is_terminal(Stream::input) ? descriptor(Stream::input) : -1, mouse_,
                [this] { swap_disks(); }),
      display_(options.display),
      saves_screen_(options.saves_screen),
      opens_window_(options.opens_window && !window_systems().empty()) {
    // Nobody attends such a run.
    if ((options.script || saves_screen_) && !is_terminal(Stream::input)) opens_window_ = false;
    if (options.script) script_.emplace(std::move(*options.script), *this, disk_changer_);
}

std::span<const u8> UserConsole::peek() {
    return is_playing() || is_terminal(Stream::input) ? std::span<const u8>{} : StreamConsole::peek();
}

bool UserConsole::input_ended() const {
    if (is_playing() || has_window() || !window_keys_.empty()) return false;
    return is_terminal(Stream::input) ? !terminal_.can_type() : StreamConsole::input_ended();
}

/// What the user types meanwhile follows the script.
std::optional<machine::KeyEvent> UserConsole::take_key(machine::KeyDemand demand) {
    if (demand != machine::KeyDemand::none) terminal_.want_keys();
    if (is_playing()) return mouse_.empty() ? script_->take_key(demand) : std::nullopt;
    if (window_keys_.empty()) return terminal_.take_key();
    const machine::KeyEvent key = window_keys_.front();
    window_keys_.pop_front();
    return key;
}

std::optional<machine::MouseEvent> UserConsole::take_mouse_event() {
    if (mouse_.empty()) return std::nullopt;
    const machine::MouseEvent event = mouse_.front();
    mouse_.pop_front();
    return event;
}

void UserConsole::want_mouse(machine::MouseDemand demand) {
    mouse_demand_ = demand;
    terminal_.want_mouse(demand != machine::MouseDemand::none);
}

void UserConsole::play(machine::Tone tone) {
    tone_ = tone;
    if (window_) window_->play(tone);
}

void UserConsole::ring() {
    if (window_) window_->ring();
}

void UserConsole::set_deadline(Nanoseconds deadline, std::function<void()> on_expiry) {
    deadline_ = deadline;
    StreamConsole::set_deadline(deadline, std::move(on_expiry));
}

void UserConsole::write(Stream stream, std::span<const u8> bytes) {
    if (display_ < 0 || !is_terminal(stream)) return StreamConsole::write(stream, bytes);
    follow_screen();
    if (shows_screen_ || bytes.empty()) return;
    is_mid_line_ = bytes.back() != '\n';
    const auto attribute = screen_ != nullptr ? screen_->pen() : std::nullopt;
    if (!attribute) return StreamConsole::write(stream, bytes);
    std::string colours;
    Pen({.blends_in = true}).select(colours, *attribute);
    write_control(stream, colours);
    StreamConsole::write(stream, bytes);
    write_control(stream, Pen::reset);
}

void UserConsole::write_line(std::string_view text) {
    if (shows_screen_ && !window_ && is_terminal(Stream::error)) return terminal_.hold(text);
    StreamConsole::write_line(text);
}

void UserConsole::flush() {
    follow_screen();
    StreamConsole::flush();
}

void UserConsole::finish() {
    show_last_picture();
    window_.reset();
    opens_window_ = false;
    if (shows_screen_ || (display_ >= 0 && screen_ != nullptr && screen_->is_in_use())) leave_screen();
    const machine::Screen* screen = std::exchange(screen_, nullptr);
    if (script_ && screen != nullptr) script_->finish(*screen);
    StreamConsole::finish();
}

std::string UserConsole::change_disks() {
    const auto done = disk_changer_({});
    return done ? *done : done.error();
}

void UserConsole::swap_disks() {
    const std::string notice = change_disks();
    if (terminal_.is_drawing()) return terminal_.show_notice(notice);
    if (is_terminal(Stream::error) && std::exchange(is_mid_line_, false)) write_line("");
    write_line("dosix: " + notice);
}

/// Changes between scrolling output and the screen, as the guest does.
void UserConsole::follow_screen() {
    if (display_ < 0 || screen_ == nullptr) return;
    const bool is_in_use = screen_->is_in_use();
    if (shows_screen_ && !is_in_use) leave_screen();
    shows_screen_ = is_in_use;
    if (std::exchange(clear_count_, screen_->clear_count()) != screen_->clear_count() && !shows_screen_) {
        StreamConsole::flush();
        send(display_, "\033[H\033[2J");
        is_mid_line_ = false;
    }
}

/// What the program has left goes into the scrolling output, before dosix's own messages.
void UserConsole::leave_screen() {
    shows_screen_ = false;
    StreamConsole::flush();
    if (screen_->is_graphics()) {
        terminal_.leave_picture(display_, *screen_, std::exchange(is_mid_line_, false));
        return terminal_.release_lines();
    }
    std::string lines = lines_of(screen_->text(), screen_->left_behind(), code_page());
    if (!lines.empty() && std::exchange(is_mid_line_, false)) lines.insert(0, "\r\n");
    terminal_.stop_drawing();
    send(display_, lines);
    terminal_.release_lines();
}

/// Returns how soon it wants to draw again.
machine::Nanoseconds UserConsole::draw(bool is_idle) {
    if (!shows_screen_ || window_) return machine::never;
    const Nanoseconds now = machine::host_time();
    if (!is_idle && now < next_frame_) return machine::never;
    next_frame_ = now + frame_interval;
    return terminal_.draw(display_, *screen_) ? machine::never : frame_interval;
}

Result<void, std::string> UserConsole::open_window() {
    window_ = TRY(Window::open({*this, window_keys_, mouse_, [this] { return change_disks(); }}));
    window_->play(tone_);
    terminal_.stop_drawing();
    terminal_.release_lines();
    return {};
}

Result<void, std::string> UserConsole::keep_window_open() {
    keeps_window_ = true;
    return open_window();
}

/// Opens it for graphics, and closes it when output scrolls again. Returns how long it can be left.
machine::Nanoseconds UserConsole::attend_window() {
    if (is_window_due()) opens_window_ = open_window().has_value();
    if (!window_ || screen_ == nullptr) return machine::never;
    const Nanoseconds now = machine::host_time();
    if (keeps_window_ || screen_->is_in_use()) window_needed_ = now;
    if (now - window_needed_ >= patience_of_a_window) {
        window_.reset();
        return 0;
    }
    window_->set_title(title_ = program_name());
    const Nanoseconds patience = window_->attend(*screen_, mouse_demand_);
    if (window_->is_dismissed()) throw machine::Abort{};
    return patience;
}

/// A program that draws and ends at once would only flash its picture at the user.
void UserConsole::show_last_picture() {
    if (screen_ == nullptr || !screen_->is_graphics() || is_cut_short_ || script_ || saves_screen_ ||
        !is_terminal(Stream::input) || !is_terminal(Stream::output) ||
        !is_in_foreground(descriptor(Stream::input)) || machine::host_time() >= deadline_)
        return;
    try {
        if (is_window_due()) opens_window_ = open_window().has_value();
        if (!window_) return;
        StreamConsole::flush();
        window_->play({});
        window_->set_title((title_.empty() ? "The program" : title_) + " has ended - press a key");
        terminal_.want_keys();
        while (machine::host_time() < deadline_ && terminal_.can_type() && !terminal_.take_key()) {
            const Nanoseconds patience = window_->attend(*screen_, machine::MouseDemand::none);
            if (window_->has_been_used() || window_->is_dismissed()) return;
            const Nanoseconds duration = std::min(patience, terminal_.attend());
            if (await(terminal_.watched_input(), POLLIN, duration, window_->descriptor())) terminal_.read();
        }
    } catch (const machine::Abort&) {
        return;  // the run has its status already
    }
}

void UserConsole::wait(Nanoseconds duration, bool for_input) try {
    flush();
    const bool is_idle = duration > 0;
    duration = std::min(duration, terminal_.attend());
    duration = std::min(duration, attend_window());
    duration = std::min(duration, draw(is_idle));
    if (is_playing() && screen_ != nullptr) duration = std::min(duration, script_->advance(*screen_, mouse_));
    const bool is_attended = !is_playing() && (window_ || is_terminal(Stream::input));
    if (counted_clock() != nullptr && !is_attended && screen_ != nullptr) duration = 0;
    const int waker = window_ ? window_->descriptor() : -1;
    if (!is_terminal(Stream::input)) {
        const bool reads = for_input && !is_playing() && !stream_ended();
        await(reads ? descriptor(Stream::input) : -1, POLLIN, duration, waker);
    } else if (await(terminal_.watched_input(), POLLIN, duration, waker)) {
        terminal_.read();
    }
} catch (const machine::Abort&) {
    is_cut_short_ = true;
    throw;
}

}  // namespace dosix::frontend
