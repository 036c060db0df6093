#pragma once

#include "frontend/script/player.hpp"
#include "frontend/terminal/terminal.hpp"
#include "frontend/window/window.hpp"

namespace dosix::frontend {

/// The streams, and the user behind them: at a terminal, in a window, as a script, or all three.
class UserConsole final : public StreamConsole {
public:
    struct Options {
        int display = -1;  ///< the descriptor of the terminal that shows the screen
        std::optional<Script> script;
        bool saves_screen = false;
        bool opens_window = false;  ///< for graphics, if there is a desktop
    };

    UserConsole(const Wiring& wiring, Options options);

    /// Opens it now, for the whole run. The error is the cause.
    Result<void, std::string> keep_window_open();

    std::span<const u8> peek() override;
    bool input_ended() const override;
    bool stream_ended() const override { return StreamConsole::input_ended(); }
    bool has_keyboard() const override {
        return script_ || is_terminal(Stream::input) || has_window() || !window_keys_.empty();
    }
    std::optional<machine::KeyEvent> take_key(machine::KeyDemand demand) override;
    std::optional<machine::MouseEvent> take_mouse_event() override;
    void want_mouse(machine::MouseDemand demand) override;
    void set_screen(const machine::Screen* screen) override { screen_ = screen; }
    bool watches_screen() const override { return script_ || saves_screen_ || display_ >= 0 || has_window(); }
    void play(machine::Tone tone) override;
    void ring() override;

    void write(Stream stream, std::span<const u8> bytes) override;
    void write_line(std::string_view text) override;
    void flush() override;
    void finish() override;
    void wait(Nanoseconds duration, bool for_input) override;
    void set_deadline(Nanoseconds deadline, std::function<void()> on_expiry) override;

    /// For whoever has the disks to fill in.
    DiskChanger& disk_changer() { return disk_changer_; }

private:
    bool is_playing() const { return script_ && script_->is_running(); }
    std::string change_disks();
    void swap_disks();
    void follow_screen();
    void leave_screen();
    Nanoseconds draw(bool is_idle);
    bool is_window_due() const {
        return opens_window_ && !window_ && screen_ != nullptr && screen_->is_graphics();
    }
    bool has_window() const { return window_ || is_window_due(); }
    Result<void, std::string> open_window();
    Nanoseconds attend_window();
    void show_last_picture();

    const machine::Screen* screen_ = nullptr;
    std::deque<machine::MouseEvent> mouse_;
    DiskChanger disk_changer_;
    std::optional<ScriptPlayer> script_;
    Terminal terminal_;

    int display_;
    bool saves_screen_;
    bool shows_screen_ = false;  ///< and not the streams, on the terminal
    bool is_mid_line_ = false;   ///< on the terminal
    unsigned clear_count_ = 0;
    Nanoseconds next_frame_ = 0;

    std::deque<machine::KeyEvent> window_keys_;
    std::unique_ptr<Window> window_;
    bool opens_window_;
    bool keeps_window_ = false;
    Nanoseconds window_needed_ = 0;  ///< when it last had a screen to show
    std::string title_;
    machine::MouseDemand mouse_demand_ = machine::MouseDemand::none;
    machine::Tone tone_;
    bool is_cut_short_ = false;  ///< by the user, a script or a signal
    Nanoseconds deadline_ = machine::never;
};

}  // namespace dosix::frontend
