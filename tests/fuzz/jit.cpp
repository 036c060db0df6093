// Any bytes as code, in any mode, with each block translated at first sight. An exact CPU promises the same
// bits from both engines, so there the interpreter is the judge.

#include <fmt/core.h>

#include "base/bytes.hpp"
#include "cpu/random_system.hpp"
#include "cpu/rig.hpp"
#include "cpu/x87/unit.hpp"
#include "fuzz/fuzz.hpp"

namespace dosix::fuzz {
namespace {

using namespace cpu;
using cpu::testing::RandomProgram;
using cpu::testing::Style;

constexpr u8 hlt = 0xF4;
constexpr u16 handler_segment = 0x40;
constexpr u32 origin = RandomProgram::origin;

/// Runs the code, and goes on somewhere in it after a fault, a halt or a jump away.
class Trial : public cpu::testing::Rig {
public:
    Trial(const Config& config, const RandomProgram& program, std::mt19937 random) : Rig(config) {
        for (unsigned vector = 0; vector < 256; ++vector)
            memory.write(4 * vector, far(handler_segment, vector));
        memory.mark(far(handler_segment, 0).linear(), 256, Memory::trap);
        // Long blocks of zeros would take most of the time.
        memory.fill(0x1000, Memory::megabyte - 0x1000, hlt);
        memory.write_bytes(far(RandomProgram::segment, origin).linear(), program.code);
        for (unsigned i = 0; i < 8; ++i) regs.general[i] = cpu::testing::interesting_value(random);
        regs.set_cs_ip(far(RandomProgram::segment, origin));
        for (const Seg segment : {Seg::es, Seg::ss, Seg::ds})
            regs.load_segment(segment, random() % 2 == 0 ? RandomProgram::segment : random());
        if (program.style != Style::real) enter_random_system(cpu, memory, program, random);
        regs.set_sp(0x8000);
        if (random() % 4 == 0) memory.attach(0x3'0000, 0x5'0000, device_);

        constexpr int slices = 20;
        constexpr u64 most_instructions = 100'000;
        const Segment code = regs.segment(Seg::cs);
        const auto first_mode = mode();
        for (int slice = 0; slice < slices && cpu.instructions() < most_instructions; ++slice) {
            const Stop stop = cpu.run(1 + random() % 200);
            record(stop);
            if (stop == Stop::budget && regs.cs() == code.selector && regs.eip - origin < program.code.size())
                continue;
            if (mode() != first_mode) break;  // no guest could have the first CS in this one
            regs.segment(Seg::cs) = code;
            regs.eip = origin + (slice % 2 == 0 ? 0 : random() % program.code.size());
        }
    }

    std::string history;  ///< a line for each slice

private:
    std::tuple<bool, bool, u8> mode() const {
        return {cpu.system().is_protected(), (regs.flags.value() & flag::virtual_8086) != 0,
                regs.segment(Seg::ss).attributes.privilege()};
    }

    void record(Stop stop) {
        constexpr u16 fsave = 0x530;
        std::string state = fmt::format("stop {} #{} IP={:X} FLAGS={:X}", static_cast<int>(stop),
                                        cpu.instructions(), regs.eip, regs.flags.value());
        for (const u32 value : regs.general) state += fmt::format(" {:X}", value);
        for (const Segment& segment : regs.segments)
            state += fmt::format(" {:X}/{:X}", segment.selector, segment.base);
        std::array<u8, x87::max_operand_size> fpu{};
        x87::Unit(cpu.fpu()).execute({.opcode = fsave, .operand32 = true}, fpu);
        history += fmt::format("{} x87={:X}\n", state, std::hash<std::string_view>{}(text_of(fpu)));
    }

    cpu::testing::SummingDevice device_{memory};
};

JitOptions take_options(Input& input) {
    const u8 off = input.take<u8>();
    JitOptions options{.threshold = input.pick<u32>({0, 0, 2}), .warm_up = 0};
    options.cache_size = input.pick<std::size_t>({1 << 20, 4096});
    int bit = 0;
    for (bool* on :
         {&options.link_blocks, &options.predict_returns, &options.host_fpu, &options.flat_segments,
          &options.share_guards, &options.dead_flags, &options.inline_strings, &options.inline_interrupts})
        *on = (off >> bit++ & 1) == 0;
    return options;
}

}  // namespace

void jit(Input input) {
    const Style style =
        input.pick({Style::real, Style::protected16, Style::protected32, Style::virtual_8086});
    Config config{
        .model = input.pick({Model::i386, Model::i586, Model::i486, Model::i286, Model::i186, Model::i8086})};
    if (style != Style::real) config.model = std::max(config.model, Model::i386);
    config.is_exact = input.pick({true, false});
    config.is_lenient = input.pick({true, false});
    config.jit = take_options(input);
    std::mt19937 random(input.take<u16>());
    // With no bytes of its own, an input runs the well-formed program of its seed.
    RandomProgram program(config.model, style, random);
    if (!input.rest().empty()) program.code.assign(input.rest().begin(), input.rest().end());

    const Trial translated(config, program, random);
    require(translated.cpu.engine() == Engine::jit || !cpu::testing::host_has_jit, "the JIT runs");
    if (!config.is_exact) return;

    config.engine = Engine::interpreter;
    const Trial interpreted(config, program, random);
    require(translated.history == interpreted.history,
            fmt::format("the engines agree. The interpreter:\n{}The JIT:\n{}", interpreted.history,
                        translated.history));
    const u32 size = translated.memory.size();
    require(text_of(translated.memory.view(0, size)) == text_of(interpreted.memory.view(0, size)),
            "the engines leave the same memory");
}

}  // namespace dosix::fuzz
