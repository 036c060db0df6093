#include "app/command_line.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "app/option_values.hpp"
#include "app/service_list.hpp"

namespace dosix::app {
namespace {

using machine::Outcome;
using Words = std::vector<std::string>;

struct ValueOption {
    const char* name;
    const char* value;
    Applied (*apply)(Run&, std::string_view);
    const char* help;
};

template <auto Targets, unsigned Number>
Applied connect(Run& run, std::string_view value) {
    if (value.find_first_not_of("| ") == std::string_view::npos)
        return fail(std::string("expected a file or |command"));
    (run.*Targets)[Number - 1] = value;
    return {};
}

constexpr ValueOption value_options[] = {
    {"-c", "LINE", set_line, "Run one line in the built-in shell"},
    {"--device", "'FILE.SYS ARGS'", add_device, "Load a device driver first"},
    {"--load", "'TSR.COM ARGS'", add_resident, "Run a resident program first"},
    {"--drive", "L=PATH[:ro]", add_drive,
     "Make a folder, or images with commas between, drive L; C: is the working directory"},
    {"--boot", "IMAGE[:ro]", set_boot,
     "Start an image's own system instead of DOS; floppies have commas between"},
    {"--cwd", "L:\\DIR", set_directory, "Start in this DOS directory"},
    {"--env", "NAME=VALUE", add_variable, "Set a DOS variable"},
    {"--dos", "VERSION", set_dos_version, "MS-DOS 2.0 to 7.10, or plus (default: 5.0; plus for a .CMD)"},
    {"--conventional", "KB", set_conventional_memory, "Less memory than 640, for programs that miscount it"},
    {"--memory", "MB", set_memory, "All the machine's memory, from 2 to 1024 (default: 64)"},
    {"--case", "lower|upper", set_name_case, "The case of new host files' names (default: lower)"},
    {"--codepage", "N", set_code_page, "The code page, such as 850, 866 or 932 (default: 437)"},
    {"--country", "N", set_country, "The formats of dates and numbers, by telephone code (default: 1)"},
    {"--cpu", "MODEL", set_cpu, "The processor: 8086, 186, 286, 386 (the default), 486 or 586"},
    {"--speed", "MIPS", set_speed, "Run at most this many million instructions a second"},
    {"--engine", "jit|interpreter", set_engine,
     "How instructions run (default: jit, where the host has one)"},
    {"--jit", "NAME=VALUE,...", tune_jit,
     "Tune the JIT: threshold, cache-kb, or a switch such as link-blocks=off"},
    {"--keys", "SCRIPT|@FILE", set_keys, "Type text, {Enter}, {Alt+F}, {wait TEXT}, {click 5,1}, {quit}"},
    {"--screen", "FILE", set_screen_file, "At the end, save the screen as text or as FILE.png; - is stdout"},
    {"--display", "WHERE", set_display, "Where the screen is drawn: auto, terminal, window or none"},
    {"--lpt1", "TARGET", connect<&Run::printers, 1>, "Print to a file, or each job to a '|command'"},
    {"--lpt2", "TARGET", connect<&Run::printers, 2>, "Likewise for LPT2"},
    {"--lpt3", "TARGET", connect<&Run::printers, 3>, "Likewise for LPT3"},
    {"--com1", "TARGET", connect<&Run::serial_lines, 1>,
     "Connect COM1 to a file, a '|command', a device or a new pty"},
    {"--com2", "TARGET", connect<&Run::serial_lines, 2>, "Likewise for COM2"},
    {"--com3", "TARGET", connect<&Run::serial_lines, 3>, "Likewise for COM3"},
    {"--gdb", "SOCKET", set_gdb_socket, "Wait for gdb at this path, or at a local port such as :1234"},
    {"--trace-file", "FILE", set_trace_file, "Write --trace's lines there; by itself it traces all"},
    {"--depfile", "FILE", set_depfile, "At the end, write the host files that were read as a make rule"},
    {"--dep-target", "NAME", set_depfile_target, "That rule's target (default: the files that were written)"},
    {"--max-output", "BYTES", set_most_output, "End the run with status 124 after this much output"},
    {"--timeout", "SECONDS", set_timeout, "End the run with status 124 after this long"},
};

struct Switch {
    const char* name;
    void (*apply)(Run&);
    const char* help;
};

constexpr Switch switches[] = {
    {"--no-fpu", [](Run& run) { run.machine.cpu.has_fpu = false; }, "Leave the coprocessor out"},
    {"--no-xms", [](Run& run) { run.memory.has_xms = false; }, "Leave the XMS driver out"},
    {"--no-ems", [](Run& run) { run.memory.has_ems = false; }, "Leave the EMS driver out, and VCPI with it"},
    {"--no-vcpi", [](Run& run) { run.memory.has_vcpi = false; }, "Leave VCPI out"},
    {"--no-dpmi", [](Run& run) { run.memory.has_dpmi = false; }, "Leave the DPMI host out"},
    {"--raw-args", [](Run& run) { run.converts_arguments = false; },
     "Pass host paths in arguments as they are"},
    {"--raw-files", [](Run& run) { run.dos.converts_source_files = false; },
     "Read source files as they are, not as DOS text"},
    {"--text", [](Run& run) { run.unix_text = true; }, "Piped input and output are Unix text: UTF-8 and LF"},
    {"--deterministic", [](Run& run) { run.is_deterministic = true; },
     "Same input, same bytes; time starts at SOURCE_DATE_EPOCH"},
    {"--stats", [](Run& run) { run.statistics = true; }, "Show counters on stderr at the end"},
};

constexpr const char* footer =
    R"(Options stand before PROGRAM; DOSIX_OPTIONS holds options that come before them.
The exit status is the program's own, or: 124 a limit was reached or the input
ended, 125 a wrong option or too long a tail, 126 PROGRAM cannot be run, 127 it
was not found, 130 Ctrl-C, 132 invalid opcode, 136 divide overflow, 139 another
processor fault, 141 stdout was closed.)";

bool is_option(std::string_view word) {
    return word.size() > 1 && word.starts_with('-');
}

class OptionParser {
public:
    explicit OptionParser(Run& run) : run_(run) {
        for (const ValueOption& option : value_options) {
            applying(app_.add_option(option.name)->description(option.help), option.apply)
                ->type_name(option.value);
        }
        for (const Switch& option : switches) {
            app_.add_flag_callback(
                option.name, [&run, &option] { option.apply(run); }, option.help);
        }
        applying(
            app_.add_flag("--trace{all}")->description("Show calls on stderr; --trace=GROUPS shows some"),
            add_trace);
        add_question("--services", "List the DOS and BIOS services", service_lines);
        add_question("--services-page", "The same with notes, as Markdown", service_page);
        add_question("--version", "Show the version", [] { return "dosix " DOSIX_VERSION "\n"; });
        app_.set_help_flag();
        add_question("-h,--help", "Show this help; so does -h", [this] { return help(); });
    }

    /// Applies the options at the start of `words`, and returns the rest.
    Result<std::span<const std::string>, Outcome> parse(std::span<const std::string> words) {
        std::size_t count = 0;
        while (count < words.size() && is_option(words[count]) && words[count] != "--") {
            count += TRY(length_of_option(words.subspan(count)));
        }
        try {
            app_.parse(Words(words.rend() - count, words.rend()));
        } catch (const CLI::Error& error) {
            return refuse(exit_status::failed, "{}", error.what());
        }
        return words.subspan(count < words.size() && words[count] == "--" ? count + 1 : count);
    }

    /// Likewise, where nothing else may follow them.
    Result<void, Outcome> parse_options(std::span<const std::string> words) {
        const auto rest = TRY(parse(words));
        if (!rest.empty()) return refuse(exit_status::failed, "'{}' is not an option", rest.front());
        return {};
    }

    const std::optional<Answer>& answer() const { return answer_; }

private:
    CLI::Option* applying(CLI::Option* option, Applied (*apply)(Run&, std::string_view)) {
        return option->take_all()->each([this, option, apply](const std::string& value) {
            if (const Applied applied = apply(run_, value); !applied) {
                throw CLI::ConversionError(
                    fmt::format("{} '{}': {}", option->get_name(), value, applied.error()));
            }
        });
    }

    void add_question(const char* name, const char* help, const std::function<std::string()>& answer) {
        app_.add_flag_callback(
            name, [this, answer] { answer_ = {answer()}; }, help);
    }

    /// In words. CLI11 cannot tell where the options end, since all that follows PROGRAM is the program's.
    Result<std::size_t, Outcome> length_of_option(std::span<const std::string> words) const {
        const std::string name = words.front().substr(0, words.front().find('='));
        const CLI::Option* option = app_.get_option_no_throw(name);
        if (option == nullptr)
            return refuse(exit_status::failed, "unknown option {}; see dosix --help", name);
        if (option->get_expected_min() == 0) return 1;
        const std::size_t length = name == words.front() ? 2 : 1;
        if (length > words.size() || words.front() == name + '=') {
            return refuse(exit_status::failed, "{} needs a value: {}", name, option->get_type_name());
        }
        return length;
    }

    std::string help() const {
        std::string text =
            "Usage: dosix [OPTIONS] PROGRAM [ARGUMENTS...]\n"
            "       dosix [OPTIONS] -c 'COMMAND LINE'\n"
            "       dosix [OPTIONS]    (a DOS prompt)\n"
            "Run a DOS program as a Unix command.\n\n";
        for (const CLI::Option* option : app_.get_options()) {
            const std::string value = option->get_expected_min() > 0 ? option->get_type_name() : "";
            text += fmt::format("  {:<26}{}\n", option->get_name() + ' ' + value, option->get_description());
        }
        return fmt::format("{}\n{}\n", text, footer);
    }

    Run& run_;
    CLI::App app_;
    std::optional<Answer> answer_;
};

}  // namespace

Result<Request, Outcome> parse_command_line(Run run, const CommandLine& line) {
    std::span<const std::string> arguments = line.arguments;
    const auto split = split_words(line.preset);
    if (!split) return refuse(exit_status::failed, "DOSIX_OPTIONS has {}", split.error());
    const Words& preset_words = *split;
    if (!preset_words.empty() || !line.options.empty() ||
        (!arguments.empty() && is_option(arguments.front()))) {
        OptionParser parser(run);
        if (const auto applied = parser.parse_options(preset_words); !applied)
            return refuse(exit_status::failed, "DOSIX_OPTIONS: {}", applied.error().message);
        TRY(parser.parse_options(line.options));
        arguments = TRY(parser.parse(arguments));
        if (const auto& answer = parser.answer()) return *answer;
    }
    if (run.trace_file && run.trace.empty()) run.trace.emplace_back("all");
    if (run.is_deterministic) {
        const char* epoch = std::getenv("SOURCE_DATE_EPOCH");
        if (const Applied applied = set_epoch(run, epoch != nullptr ? epoch : ""); !applied)
            return refuse(exit_status::failed, "SOURCE_DATE_EPOCH '{}': {}", epoch, applied.error());
    }
    if (run.line && run.program) return refuse(exit_status::failed, "-c cannot be used with a program");
    if (arguments.empty()) return run;
    if (run.line)
        return refuse(exit_status::failed,
                      "-c takes the whole line as one argument, so '{}' belongs within its quotes",
                      arguments.front());
    run.program = arguments.front();
    run.arguments.assign(arguments.begin() + 1, arguments.end());
    return run;
}

}  // namespace dosix::app
