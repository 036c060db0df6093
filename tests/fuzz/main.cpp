// One program has all the targets, since linking takes long. DOSIX_FUZZ_TARGET chooses.

#include <fmt/core.h>

#include <cstdlib>
#include <map>

#include "fuzz/fuzz.hpp"

namespace dosix::fuzz {
namespace {

using Target = void (*)(Input);

Target chosen_target() {
    const std::map<std::string_view, Target> targets{
        {"batch", batch}, {"cmd", cmd},           {"cpm", cpm},          {"exe", exe},
        {"fat", fat},     {"gdb", gdb},           {"iso", iso},          {"jit", jit},
        {"keys", keys},   {"services", services}, {"terminal", terminal}};
    const char* name = std::getenv("DOSIX_FUZZ_TARGET");
    if (name != nullptr && targets.contains(name)) return targets.at(name);
    fmt::print(stderr, "DOSIX_FUZZ_TARGET has to be one of:");
    for (const auto& [known, target] : targets) fmt::print(stderr, " {}", known);
    fmt::print(stderr, "\n");
    std::_Exit(EXIT_FAILURE);
}

}  // namespace

void require(bool is_kept, std::string_view promise) {
    if (is_kept) return;
    fmt::print(stderr, "ERROR: it does not hold that {}\n", promise);
    std::abort();
}

}  // namespace dosix::fuzz

// NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    static const auto target = dosix::fuzz::chosen_target();
    target(dosix::fuzz::Input({data, size}));
    return 0;
}
