#include "frontend/script/script.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <cctype>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <memory>

#include "base/bits.hpp"
#include "base/fraction.hpp"
#include "base/text.hpp"
#include "base/utf8.hpp"

namespace dosix::frontend {
namespace {

using machine::MouseEvent;
namespace button = machine::mouse_button;
using Step = Script::Step;
using Parsed = Result<Step, std::string>;

std::optional<u16> parse_number(std::string_view digits, u16 least, u16 most) {
    u16 value = 0;
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    const bool is_whole = error == std::errc{} && end == digits.end();
    return is_whole && value >= least && value <= most ? std::optional(value) : std::nullopt;
}

std::optional<u16> parse_ordinal(std::string_view digits, u16 most) {
    return parse_number(digits, 1, most);
}

/// Counted from 0, as programs count them: `x,y`.
Result<MouseEvent, std::string> parse_pixel(std::string_view text) {
    constexpr u16 most = 4095;
    const auto x = parse_number(take_until(text, ','), 0, most);
    const auto y = parse_number(text, 0, most);
    if (!x || !y) return fail<std::string>("expected X,Ypx, counted from 0");
    return MouseEvent{.column = *x, .row = *y, .width = Script::in_pixels};
}

/// Counted from 1, with a comma: `column,row`.
Result<MouseEvent, std::string> parse_place(std::string_view text) {
    constexpr std::string_view pixels = "px";
    if (text.ends_with(pixels)) return parse_pixel(text.substr(0, text.size() - pixels.size()));
    constexpr u16 most = 255;
    const auto column = parse_ordinal(take_until(text, ','), most);
    const auto row = parse_ordinal(text, most);
    if (!column || !row) return fail<std::string>("expected COLUMN,ROW, counted from 1");
    return MouseEvent{.column = static_cast<u16>(*column - 1), .row = static_cast<u16>(*row - 1)};
}

MouseEvent holding(MouseEvent event, u8 buttons) {
    event.buttons = buttons;
    return event;
}

template <u8 Button, int Count>
Parsed parse_click(std::string_view argument) {
    const MouseEvent place = TRY(parse_place(argument));
    Script::Gesture gesture{place};
    for (int i = 0; i < Count; ++i) gesture.insert(gesture.end(), {holding(place, Button), place});
    return gesture;
}

Parsed parse_drag(std::string_view argument) {
    const MouseEvent from = TRY(parse_place(take_until(argument, ' ')));
    const MouseEvent to = TRY(parse_place(argument));
    return Script::Gesture{from, holding(from, button::left), holding(to, button::left), to};
}

Parsed parse_wait(std::string_view argument) {
    if (argument.empty()) return fail<std::string>("expected the text to wait for");
    return Script::Wait{std::string(argument)};
}

Parsed parse_sleep(std::string_view argument) {
    constexpr double longest = 86'400;
    if (const auto seconds = parse_fraction(argument, 0, longest))
        return Script::Pause{static_cast<machine::Nanoseconds>(*seconds * machine::second)};
    return fail<std::string>("expected a number of seconds");
}

Parsed parse_swap(std::string_view argument) {
    if (argument.empty()) return Swap{};
    std::string_view drive = take_until(argument, ' ');
    if (drive.ends_with(':')) drive.remove_suffix(1);
    const char letter = drive.size() == 1 ? static_cast<char>(std::toupper(static_cast<u8>(drive[0]))) : '?';
    const auto disk = parse_ordinal(argument, UINT16_MAX);
    if (letter < 'A' || letter > 'Z' || (!disk && !argument.empty()))
        return fail<std::string>("expected a drive's letter, and perhaps a disk's number, counted from 1");
    return Swap{letter, disk};
}

Parsed parse_quit(std::string_view argument) {
    if (!argument.empty()) return fail<std::string>("expected nothing after quit");
    return Script::Quit{};
}

struct Verb {
    const char* name;
    Parsed (*parse)(std::string_view argument);
};

constexpr Verb verbs[] = {
    {"wait", parse_wait},
    {"sleep", parse_sleep},
    {"swap", parse_swap},
    {"quit", parse_quit},
    {"move", parse_click<0, 0>},
    {"click", parse_click<button::left, 1>},
    {"doubleclick", parse_click<button::left, 2>},
    {"rightclick", parse_click<button::right, 1>},
    {"drag", parse_drag},
};

Parsed parse_braces(std::string_view inside) {
    if (const auto key = machine::key_named(inside)) return Typed{*key};
    const std::string name(take_until(inside, ' '));
    for (const Verb& verb : verbs) {
        if (strcasecmp(name.c_str(), verb.name) == 0) return verb.parse(inside);
    }
    return fail<std::string>("there is no such key or command ({{} types a brace)");
}

/// Of several closing braces, the last one closes: `{}}` is a key, and `{wait {x}}` waits for `{x}`.
Parsed take_step(std::string_view& line) {
    if (!line.starts_with('{')) {
        const auto character = take_utf8(line);
        if (!character) return fail<std::string>("the text is not UTF-8");
        return Typed{*character};
    }
    std::size_t end = line.find('}', 2);
    if (end == std::string_view::npos) return fail<std::string>("{ has no } ({{} types a brace)");
    const bool has_text = line.substr(0, end).find(' ') != std::string_view::npos;
    while (has_text && line.substr(end + 1).starts_with('}')) ++end;
    const std::string_view whole = line.substr(0, end + 1);
    line.remove_prefix(whole.size());
    return parse_braces(whole.substr(1, end - 1)).map_error([&](const std::string& cause) {
        return fmt::format("{}: {}", whole, cause);
    });
}

/// The line ends of a file only lay it out; those of an argument are Enter.
Result<Script, std::string> parse(std::string_view text, bool is_file) {
    Script script;
    for (int number = 1; !text.empty(); ++number) {
        const bool has_end = text.find('\n') != std::string_view::npos;
        std::string_view line = take_until(text, '\n');
        if (has_end && line.ends_with('\r')) line.remove_suffix(1);
        for (std::string_view rest = line; !rest.empty();) {
            const std::string_view before = line.substr(0, line.size() - rest.size());
            auto step = take_step(rest);
            if (!step) {
                const auto column =
                    1 + std::ranges::count_if(before, [](char c) { return (c & 0xC0) != 0x80; });
                return fail(fmt::format("line {}, column {}: {}", number, column, step.error()));
            }
            script.steps.push_back(std::move(*step));
        }
        if (has_end && !is_file) script.steps.emplace_back(Typed{U'\r'});
    }
    return script;
}

Result<std::string, std::string> read_file(const std::string& path) {
    constexpr std::size_t largest = 16 << 20;
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "re"), std::fclose);
    std::string text;
    for (int byte = 0; file && text.size() <= largest && (byte = std::getc(file.get())) != EOF;)
        text += static_cast<char>(byte);
    if (!file || std::ferror(file.get()) != 0)
        return fail(fmt::format("cannot read the file: {} ({{@}} types an @)", std::strerror(errno)));
    if (text.size() > largest) return fail<std::string>("the file is larger than 16 MB");
    return text;
}

/// Without a byte-order mark or a closing ^Z, and converted if the mark says UTF-16.
std::string as_utf8(std::string_view bytes) {
    const bool is_big_endian = bytes.starts_with("\xFE\xFF");
    std::string text;
    if (is_big_endian || bytes.starts_with("\xFF\xFE")) {
        for (std::size_t i = 2; i + 1 < bytes.size(); i += 2)
            append_utf8(
                text, is_big_endian ? make_word(bytes[i], bytes[i + 1]) : make_word(bytes[i + 1], bytes[i]));
    } else {
        text = bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    }
    if (text.ends_with(end_of_text)) text.pop_back();
    return text;
}

}  // namespace

Result<Script, std::string> parse_script(std::string_view text) {
    return parse(text, false);
}

Result<Script, std::string> read_script(std::string_view value) {
    if (!value.starts_with('@')) return parse_script(value);
    return parse(as_utf8(TRY(read_file(std::string(value.substr(1))))), true);
}

}  // namespace dosix::frontend
