#include "app/option_values.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cstdlib>
#include <set>

#include "app/environment.hpp"
#include "base/fraction.hpp"
#include "dos/national/conventions.hpp"

namespace dosix::app {
namespace {

auto expected(std::string_view what) {
    return fail(fmt::format("expected {}", what));
}

template <class T>
struct Choice {
    std::string_view name;
    T value;
};

template <class T, std::size_t Count>
Result<T, std::string> choose(std::string_view name, const Choice<T> (&choices)[Count]) {
    std::string names;
    for (const Choice<T>& choice : choices) {
        if (choice.name == name) return choice.value;
        names += fmt::format("{}{}",
                             names.empty()                    ? ""
                             : &choice == &choices[Count - 1] ? " or "
                                                              : ", ",
                             choice.name);
    }
    return expected(names);
}

Result<bool, std::string> parse_switch(std::string_view text) {
    return choose<bool>(text, {{"on", true}, {"off", false}});
}

Result<u32, std::string> parse_number(std::string_view text, u32 lowest, u32 highest) {
    u32 number = 0;
    const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
    if (error == std::errc{} && end == text.end() && number >= lowest && number <= highest) return number;
    return expected(fmt::format("a number from {} to {}", lowest, highest));
}

/// The row of a table whose `number` is the text.
template <class Row>
Result<const Row*, std::string> choose_row(std::string_view text, std::span<const Row> rows,
                                           u16 Row::*number) {
    const auto wanted = parse_number(text, 0, UINT16_MAX);
    std::set<u16> known;
    for (const Row& row : rows) {
        if (wanted == row.*number) return &row;
        known.insert(row.*number);
    }
    std::string list;
    for (const u16 each : known) list += fmt::format("{}{}", list.empty() ? "" : ", ", each);
    return expected("one of " + list);
}

using JitSetter = Applied (*)(cpu::JitOptions&, std::string_view);

template <bool cpu::JitOptions::*Switch>
Applied set_switch(cpu::JitOptions& options, std::string_view value) {
    options.*Switch = TRY(parse_switch(value));
    return {};
}

Applied set_threshold(cpu::JitOptions& options, std::string_view value) {
    options.threshold = TRY(parse_number(value, 0, 1'000'000));
    return {};
}

Applied set_cache_size(cpu::JitOptions& options, std::string_view value) {
    constexpr u32 kilobyte = 1024;
    options.cache_size = std::size_t{TRY(parse_number(value, 256, kilobyte * kilobyte))} * kilobyte;
    return {};
}

constexpr Choice<JitSetter> jit_settings[] = {
    {"threshold", set_threshold},
    {"link-blocks", set_switch<&cpu::JitOptions::link_blocks>},
    {"predict-returns", set_switch<&cpu::JitOptions::predict_returns>},
    {"host-fpu", set_switch<&cpu::JitOptions::host_fpu>},
    {"flat-segments", set_switch<&cpu::JitOptions::flat_segments>},
    {"share-guards", set_switch<&cpu::JitOptions::share_guards>},
    {"dead-flags", set_switch<&cpu::JitOptions::dead_flags>},
    {"inline-strings", set_switch<&cpu::JitOptions::inline_strings>},
    {"inline-interrupts", set_switch<&cpu::JitOptions::inline_interrupts>},
    {"cache-kb", set_cache_size},
};

/// Ids are in upper case and groups in lower, however the user writes them.
Result<std::string, std::string> trace_selector(std::string_view text) {
    const std::string upper = upper_case(text);
    std::set<std::string_view> groups = {"all", machine::Tracer::unknown_group};
    for (const machine::ServiceInfo& service : all_services()) {
        if (machine::Tracer::selects(upper, service.id, service.group)) return upper;
        groups.insert(service.group);
    }
    std::string names;
    for (const std::string_view group : groups) {
        if (upper_case(group) == upper) return std::string(group);
        names += fmt::format("{}, ", group);
    }
    return expected(names + "or an id such as 21 or 21/3D");
}

bool take_read_only_suffix(std::string_view& value) {
    constexpr std::string_view suffix = ":ro";
    const bool has_it = value.ends_with(suffix);
    if (has_it) value.remove_suffix(suffix.size());
    return has_it;
}

}  // namespace

Result<std::vector<std::string>, std::string> split_words(std::string_view text) {
    std::vector<std::string> words;
    bool in_word = false;
    char quote = '\0';
    for (const char character : text) {
        const bool is_gap = quote == '\0' && std::isspace(static_cast<u8>(character)) != 0;
        if (!is_gap && !in_word) words.emplace_back();
        in_word = !is_gap;
        if (quote == '\0' ? character == '\'' || character == '"' : character == quote) {
            quote = quote == '\0' ? character : '\0';
        } else if (in_word) {
            words.back() += character;
        }
    }
    if (quote != '\0') return fail(fmt::format("a {} that is not closed", quote));
    return words;
}

Applied set_line(Run& run, std::string_view value) {
    run.line = value;
    return {};
}

Applied add_device(Run& run, std::string_view value) {
    run.devices.push_back(TRY(split_words(value)));
    if (run.devices.back().empty()) return expected("a driver and its arguments");
    return {};
}

Applied add_resident(Run& run, std::string_view value) {
    run.residents.push_back(TRY(split_words(value)));
    if (run.residents.back().empty()) return expected("a program and its arguments");
    return {};
}

Applied add_drive(Run& run, std::string_view value) {
    const std::string letter = upper_case(take_until(value, '='));
    const bool read_only = take_read_only_suffix(value);
    if (letter.empty() || letter[0] < 'A' || letter[0] > 'Z' ||
        (letter.size() > 1 && letter.substr(1) != ":") || value.empty()) {
        return expected("LETTER=PATH or LETTER=PATH:ro");
    }
    run.grant({letter[0], std::string(value), read_only});
    return {};
}

Applied set_boot(Run& run, std::string_view value) {
    const bool read_only = take_read_only_suffix(value);
    if (value.empty()) return expected("IMAGE or IMAGE:ro");
    run.boot = {.path = std::string(value), .read_only = read_only};
    return {};
}

Applied set_directory(Run& run, std::string_view value) {
    run.directory = value;
    return {};
}

Applied add_variable(Run& run, std::string_view value) {
    if (value.starts_with('=') || value.find('=') == std::string_view::npos) return expected("NAME=VALUE");
    const std::string_view name = take_until(value, '=');
    run.environment.push_back({std::string(name), std::string(value)});
    return {};
}

/// "3.3" and "3.30" are one version.
Applied set_dos_version(Run& run, std::string_view value) {
    run.dos_is_chosen = true;
    if (upper_case(value) == "PLUS") {
        run.choose_dos_plus();
        return {};
    }
    const auto major = parse_number(take_until(value, '.'), 2, 7);
    const auto minor = parse_number(fmt::format("{:0<2}", value), 0, major == 7U ? 10 : 99);
    if (!major || !minor || value.size() > 2) return expected("a version from 2.0 to 7.10, or plus");
    run.dos.dialect = dos::Dialect::ms_dos;
    run.dos.version = {static_cast<u8>(*major), static_cast<u8>(*minor)};
    return {};
}

Applied set_memory(Run& run, std::string_view value) {
    using cpu::Memory;
    run.machine.memory_size =
        TRY(parse_number(value, 2, Memory::largest_size / Memory::megabyte)) * Memory::megabyte;
    return {};
}

Applied set_conventional_memory(Run& run, std::string_view value) {
    run.dos.conventional_kb = TRY(parse_number(value, 64, 640));
    return {};
}

Applied set_name_case(Run& run, std::string_view value) {
    run.upper_case_names = TRY(choose<bool>(value, {{"lower", false}, {"upper", true}}));
    return {};
}

Applied set_code_page(Run& run, std::string_view value) {
    run.dos.code_page = TRY(choose_row(value, code_pages(), &CodePage::number))->number;
    run.code_page_is_chosen = true;
    if (!run.country_is_chosen) run.dos.country = dos::usual_country(run.dos.code_page);
    return {};
}

Applied set_country(Run& run, std::string_view value) {
    const dos::Conventions* chosen = TRY(choose_row(value, dos::countries(), &dos::Conventions::country));
    run.dos.country = chosen->country;
    run.country_is_chosen = true;
    if (!run.code_page_is_chosen) run.dos.code_page = chosen->code_page;
    return {};
}

Applied set_cpu(Run& run, std::string_view value) {
    using enum cpu::Model;
    run.machine.cpu.model = TRY(choose<cpu::Model>(
        value, {{"8086", i8086}, {"186", i186}, {"286", i286}, {"386", i386}, {"486", i486}, {"586", i586}}));
    run.machine.cpu.is_lenient = false;
    return {};
}

Applied set_engine(Run& run, std::string_view value) {
    using enum cpu::Engine;
    run.machine.cpu.engine = TRY(choose<cpu::Engine>(value, {{"jit", jit}, {"interpreter", interpreter}}));
    return {};
}

Applied tune_jit(Run& run, std::string_view value) {
    do {
        std::string_view setting = take_until(value, ',');
        const JitSetter set = TRY(choose(take_until(setting, '='), jit_settings));
        TRY(set(run.machine.cpu.jit, setting));
    } while (!value.empty());
    return {};
}

Applied set_keys(Run& run, std::string_view value) {
    run.script = TRY(frontend::read_script(value));
    run.script_file = value.starts_with('@') ? std::optional{std::string{value.substr(1)}} : std::nullopt;
    return {};
}

Applied set_screen_file(Run& run, std::string_view value) {
    if (value.empty()) return expected("a file's name, or - for stdout");
    run.screen_file = value;
    return {};
}

Applied set_display(Run& run, std::string_view value) {
    using frontend::Display;
    run.display = TRY(choose<Display>(value, {{"auto", Display::automatic},
                                              {"terminal", Display::terminal},
                                              {"window", Display::window},
                                              {"none", Display::none}}));
    return {};
}

Applied set_speed(Run& run, std::string_view value) {
    const auto mips = parse_fraction(value, 0.001, 1e5);
    if (!mips) return expected("a number from 0.001 up; an XT is about 0.3 and a 386 about 10");
    run.machine.instructions_per_second = static_cast<u64>(*mips * 1e6);
    return {};
}

Applied set_gdb_socket(Run& run, std::string_view value) {
    if (value.empty()) return expected("a path, or a port such as :1234");
    run.gdb_socket = value;
    return {};
}

Applied set_trace_file(Run& run, std::string_view value) {
    run.trace_file = value;
    return {};
}

Applied set_depfile(Run& run, std::string_view value) {
    run.depfile = value;
    return {};
}

Applied set_depfile_target(Run& run, std::string_view value) {
    run.depfile_target = value;
    return {};
}

Applied set_most_output(Run& run, std::string_view value) {
    u64 bytes = 0;
    const auto [end, error] = std::from_chars(value.begin(), value.end(), bytes);
    if (error != std::errc{} || end != value.end()) return expected("a number of bytes");
    run.most_output = bytes;
    return {};
}

/// Some build systems say 0, which is before any DOS date.
Applied set_epoch(Run& run, std::string_view value) {
    constexpr i64 year_1980 = 315'532'800;
    constexpr i64 year_1990 = 631'152'000;
    constexpr i64 year_2100 = 4'102'444'800;
    i64 seconds = year_1990;
    const auto [end, error] = std::from_chars(value.begin(), value.end(), seconds);
    if (!value.empty() && (error != std::errc{} || end != value.end() || seconds >= year_2100))
        return expected("the seconds from 1970 to a time before 2100");
    run.machine.epoch = std::max(seconds, year_1980);
    return {};
}

Applied set_timeout(Run& run, std::string_view value) {
    const auto seconds = parse_fraction(value, 0, 1e9);
    if (!seconds) return expected("a number of seconds");
    run.machine.timeout = *seconds == 0 ? machine::never : static_cast<i64>(*seconds * machine::second);
    return {};
}

Applied add_trace(Run& run, std::string_view value) {
    do {
        run.trace.push_back(TRY(trace_selector(take_until(value, ','))));
    } while (!value.empty());
    return {};
}

}  // namespace dosix::app
