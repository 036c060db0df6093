// A key script, as an argument or as a file. One that can be read is played at the shell's prompt.

#include "frontend/script/player.hpp"
#include "fuzz/pc.hpp"

namespace dosix::fuzz {
namespace {

class ScriptedConsole final : public Console {
public:
    explicit ScriptedConsole(const frontend::Script& script) : player_(script, *this, disk_changer) {
        patience = 5 * machine::second;
    }

    std::span<const u8> peek() override { return Console::peek().first(0); }
    bool input_ended() const override { return !player_.is_running(); }
    bool has_keyboard() const override { return true; }

    std::optional<machine::KeyEvent> take_key(machine::KeyDemand demand) override {
        return player_.take_key(demand);
    }

    std::optional<machine::MouseEvent> take_mouse_event() override {
        if (mouse_.empty()) return std::nullopt;
        const machine::MouseEvent event = mouse_.front();
        mouse_.pop_front();
        return event;
    }

    void wait(machine::Nanoseconds duration, bool for_input) override {
        Console::wait(duration, for_input);
        if (player_.is_running()) player_.advance(screen(), mouse_);
    }

    void finish() override {
        player_.finish(screen());
        Console::finish();
    }

    frontend::DiskChanger disk_changer;

private:
    frontend::ScriptPlayer player_;
    std::deque<machine::MouseEvent> mouse_;
};

}  // namespace

void keys(Input input) {
    Pc pc(input);
    // The input must not name a file of its own.
    const bool is_file = input.take<u8>() % 2 != 0 || input.rest().starts_with('@');
    const auto script = frontend::read_script(is_file ? '@' + pc.scratch.write("keys", input.rest())
                                                      : std::string(input.rest()));
    if (!script) return require(script.error().starts_with("line "), "a refusal names the place");

    const std::string disk = pc.scratch.write_image("one.img", kit("fat"), 0);
    pc.run.drives.push_back({'A', disk + ',' + pc.scratch.write_image("two.img", kit("fat"), 0)});
    pc.run.residents = {{"MOUSE.COM"}};
    pc.scratch.write("c/mouse.com", kit("mouse"));
    pc.run.script = *script;
    ScriptedConsole console(*script);
    pc.execute({.console = console, .disk_changer = &console.disk_changer});
}

}  // namespace dosix::fuzz
