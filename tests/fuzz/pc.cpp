#include "fuzz/pc.hpp"

#include <fmt/core.h>
#include <sys/resource.h>

#include <csignal>
#include <cstdlib>

#include "base/bytes.hpp"
#include "frontend/screen_text.hpp"

namespace dosix::fuzz {
namespace {

/// For whoever looks into a find.
void show(std::string_view text, std::string_view end) {
    if (std::getenv("DOSIX_FUZZ_SHOW") != nullptr) fmt::print(stderr, "{}{}", text, end);
}

}  // namespace

void Console::spend(std::size_t calls) {
    constexpr std::size_t most_calls = 5000;
    spent_ += calls;
    if (spent_ > most_calls || (counted_clock() != nullptr && counted_clock()->now() > patience))
        throw machine::Abort{{machine::exit_status::limit_reached}};
}

std::span<const u8> Console::peek() {
    spend(1);
    return bytes_of(input_);
}

void Console::write(machine::Stream /*stream*/, std::span<const u8> bytes) {
    show(text_of(bytes), "");
    spend(1 + bytes.size() / 4);
}

void Console::write_line(std::string_view text) {
    show(text, "\n");
}

void Console::finish() {
    if (screen_ != nullptr && !screen_->is_graphics()) frontend::text_of_screen(screen_->text(), code_page());
    screen_ = nullptr;
}

void Console::wait(machine::Nanoseconds /*duration*/, bool /*for_input*/) {
    spend(1);
}

Pc::Pc(Input& input) {
    struct Choices {
        u8 dos : 2;
        u8 code_page : 2;
        u8 translates : 1;
        u8 traces : 1;
    };
    constexpr dos::Version versions[] = {{5, 0}, {7, 10}, {3, 30}};
    constexpr u16 code_pages[] = {437, 850, 866, 932};
    const auto choices = input.take<Choices>();
    if (choices.dos < std::size(versions)) {
        run.dos.version = versions[choices.dos];
    } else {
        run.choose_dos_plus();
    }
    run.dos.code_page = code_pages[choices.code_page];
    run.dos_is_chosen = run.code_page_is_chosen = true;
    if (choices.translates) run.machine.cpu.jit.threshold = 0;
    if (choices.traces) run.trace = {"all"};

    run.machine.memory_size = 4 * cpu::Memory::megabyte;
    run.machine.epoch = 1'000'000'000;
    run.machine.instructions_per_second = 20'000;
    run.drives = {{'C', scratch.path("c")}};
    scratch.write("c/one.txt", "one\r\ntwo\r\n");
    scratch.write("c/sub/A long name.c", "int main;\n");
}

void Pc::insert_disks() {
    run.drives.push_back({'A', scratch.write_image("fat.img", kit("fat"), 0)});
    run.drives.push_back({'B', scratch.write_image("cpm.img", kit("cpm"), cpm_filling)});
    run.drives.push_back({'D', scratch.write_image("cd.iso", kit("iso"), 0)});
}

int Pc::execute(const app::Host& host) const {
    constexpr rlim_t largest_file = 2 << 20;
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    const rlimit small{largest_file, usual.rlim_max};
    std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const int status = app::execute(run, host);
    setrlimit(RLIMIT_FSIZE, &usual);
    return status;
}

int Pc::execute() {
    return execute({console});
}

}  // namespace dosix::fuzz
