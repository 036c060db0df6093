// The interpreter is the JIT's reference: seeded random programs must give both the same history.

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>

#include "cpu/random_program.hpp"
#include "cpu/random_system.hpp"
#include "cpu/rig.hpp"
#include "cpu/x87/unit.hpp"

namespace dosix::cpu::testing {
namespace {

constexpr u16 handler_segment = 0x40;
constexpr u8 irq_vector = 0x20;
constexpr u16 fsave = 0x530;
constexpr int laps = 12;

/// An x87 error or a write to any port raises an interrupt, which both engines must take at one instruction.
struct InterruptingBus final : EmptyBus {
    void write_port(u16, unsigned, u32) override { cpu->set_interrupt_request(true); }
    void signal_fpu_error() override { cpu->set_interrupt_request(true); }
    u8 acknowledge_interrupt() override {
        cpu->set_interrupt_request(false);
        return irq_vector;
    }

    Cpu* cpu = nullptr;
};

enum class Twist : u8 { none, device, exact };

class Trial {
public:
    Trial(const Config& config, const RandomProgram& program, std::mt19937 random, Twist twist)
        : cpu(memory, bus, config), regs_(cpu.registers()), program_(program) {
        bus.cpu = &cpu;
        memory.set_a20(random() % 2 == 0);
        load_data(random);
        load_rom();
        for (unsigned i = 0; i < 8; ++i) regs_.general[i] = interesting_value(random);
        for (const Seg segment : {Seg::es, Seg::ss, Seg::ds}) regs_.load_segment(segment, random());
        regs_.set_cs_ip(far(RandomProgram::segment, 0));
        if (program.style != Style::real) enter_random_system(cpu, memory, program, random);
        regs_.set_sp(0x8000);
        if (twist == Twist::device) memory.attach(0x3'0000, 0x5'0000, device);

        const Segment code = regs_.segment(Seg::cs);
        for (int lap = 0; lap < laps; ++lap) {
            regs_.segment(Seg::cs) = code;
            regs_.eip = program.groups.front();
            while (carry_on(cpu.run(1 + random() % 200))) {
            }
        }
    }

    /// A stray store to a loop's counter can make the loop endless.
    bool ran_away() const { return cpu.instructions() > 200'000; }

    Memory memory;
    SummingDevice device{memory};
    InterruptingBus bus;
    Cpu cpu;
    std::vector<std::string> history;  ///< the state at each interrupt, and at the end of each lap
    unsigned faults = 0;

private:
    void load_data(std::mt19937& random) {
        std::array<u8, 4099> pattern;
        for (u8& byte : pattern) byte = interesting_value(random);
        for (u32 at = 0; at < Memory::megabyte; at += pattern.size()) memory.write_bytes(at, pattern);
    }

    void load_rom() {
        for (unsigned vector = 0; vector < 256; ++vector)
            memory.write(4 * vector, far(handler_segment, vector));
        memory.mark(0, 4 * 256, Memory::rom);
        memory.mark(far(handler_segment, 0).linear(), 256, Memory::trap);

        const FarPointer start = far(RandomProgram::segment, RandomProgram::origin);
        memory.write_bytes(start.linear(), program_.code);
        memory.mark(start.linear(), program_.code.size(), Memory::rom);
        for (const u16 offset : program_.writable)
            memory.unmark(far(start.segment, offset).linear(), 1, Memory::rom);
    }

    bool carry_on(Stop stop) {
        if (stop == Stop::trap) return serve_interrupt();
        if (stop == Stop::interrupt) return serve_intercepted();
        if (stop == Stop::budget && cpu.config().is_exact) record();
        if (stop == Stop::budget) return !ran_away();
        if (stop == Stop::shutdown) forget_flags(-2);  // the program's own PUSHF may be what faulted
        record();
        if (stop == Stop::shutdown) regs_.set_sp(0x8000);
        return false;
    }

    bool serve_interrupt() {
        const u32 vector = regs_.eip;
        if (vector == 0) forget_flags(4);
        record();
        // Where the stack lies in ROM, the frame is lost.
        const u16 ip = memory.read<u16>(regs_.ss_sp().linear());
        if (memory.read<u16>((regs_.ss_sp() + 2).linear()) != RandomProgram::segment) return false;
        const auto next = std::ranges::upper_bound(program_.groups, ip);
        if (next == program_.groups.end()) return false;
        regs_.set_cs_ip(far(RandomProgram::segment, *next));
        return true;
    }

    bool serve_intercepted() {
        constexpr u8 pushf = 0x9C;
        const Interrupt interrupt = cpu.intercepted();
        const u32 at = regs_.eip - RandomProgram::origin;
        if (interrupt.vector == 0 || (at < program_.code.size() && program_.code[at] == pushf))
            regs_.flags.set_arithmetic(0);
        record();
        history.back() += fmt::format(" INT {:X}/{:X} CR2={:X}", interrupt.vector,
                                      interrupt.error_code.value_or(0), cpu.system().fault_address);
        faults += interrupt.error_code ? 1 : 0;
        regs_.flags.set_control(flag::trap, false);
        if (interrupt.error_code) regs_.general[reg::sp] = 0x8000;
        const auto next = std::ranges::upper_bound(program_.groups, regs_.eip);
        if (next == program_.groups.end()) return false;
        regs_.eip = *next;
        return true;
    }

    /// A division's flags are undefined, also as its fault pushes them.
    void forget_flags(int pushed_at) {
        regs_.flags.set_arithmetic(0);
        for (const int byte : {0, 1}) memory.write<u8>((regs_.ss_sp() + (pushed_at + byte)).linear(), 0);
        if (cpu.config().model == Model::i186)  // its words do not wrap
            memory.write<u16>((regs_.ss_sp() + pushed_at).linear(), 0);
    }

    void record() {
        std::string state =
            fmt::format("#{} IP={:X} FLAGS={:X}", cpu.instructions(), regs_.eip, regs_.flags.value());
        for (const u32 value : regs_.general) state += fmt::format(" {:X}", value);
        for (const Segment& segment : regs_.segments)
            state += fmt::format(" {:X}/{:X}/{:X}/{:X}", segment.selector, segment.base, segment.limit,
                                 segment.attributes.bits);
        std::array<u8, x87::max_operand_size> fpu;
        x87::Unit(cpu.fpu()).execute(
            {.opcode = fsave, .operand32 = true, .has_selectors = program_.has_selectors()}, fpu);
        for (unsigned at = 0; at < fpu.size(); at += 4) state += fmt::format(" {:X}", load<u32>(&fpu[at]));
        history.push_back(state);
    }

    Registers& regs_;
    const RandomProgram& program_;
};

/// DOSIX_TEST_SCALE=100 makes a long run of it.
unsigned scaled(unsigned count) {
    const char* scale = std::getenv("DOSIX_TEST_SCALE");
    return scale != nullptr ? count * std::stoul(scale) : count;
}

Statistics compare_engines(Model model, const JitOptions& options, unsigned first_seed, unsigned programs,
                           Style style = Style::real, Twist twist = Twist::none) {
    Statistics total;
    unsigned runaways = 0;
    unsigned faults = 0;
    unsigned reached_device = 0;
    for (unsigned seed = first_seed; seed < first_seed + scaled(programs); ++seed) {
        std::mt19937 random(seed);
        const RandomProgram program(model, style, random);
        const Trial reference(
            {.model = model, .engine = Engine::interpreter, .is_exact = twist == Twist::exact}, program,
            random, twist);
        if (reference.ran_away()) {
            ++runaways;
            continue;
        }
        const Trial trial(
            {.model = model, .engine = Engine::jit, .jit = options, .is_exact = twist == Twist::exact},
            program, random, twist);

        const auto [expected, actual] = std::ranges::mismatch(reference.history, trial.history);
        if (expected != reference.history.end() || actual != trial.history.end()) {
            ADD_FAILURE() << "seed " << seed
                          << "\ninterpreter: " << (expected != reference.history.end() ? *expected : "")
                          << "\nJIT:         " << (actual != trial.history.end() ? *actual : "");
        }
        const u32 size = reference.memory.size();
        EXPECT_EQ(std::memcmp(reference.memory.view(0, size).data(), trial.memory.view(0, size).data(), size),
                  0)
            << "seed " << seed;
        EXPECT_EQ(reference.device.sum, trial.device.sum) << "seed " << seed;
        reached_device += trial.device.sum != 0 ? 1 : 0;
        if (::testing::Test::HasFailure()) return total;

        const Statistics statistics = trial.cpu.statistics();
        faults += trial.faults;
        total.instructions += statistics.instructions;
        total.interpreted += statistics.interpreted;
        total.blocks_invalidated += statistics.blocks_invalidated;
        total.cache_flushes += statistics.cache_flushes;
    }
    // The programs must really have run, largely as translated code, and patched themselves.
    EXPECT_LE(runaways, scaled(programs) / 20);
    EXPECT_GT(total.instructions, 1000 * programs);
    EXPECT_GT(total.blocks_invalidated, programs);
    if (style != Style::real) {
        EXPECT_GT(faults, 20 * programs);
    }
    if (twist == Twist::device) {
        EXPECT_GT(reached_device, programs / 4);
    }
    if (host_has_jit) {
        // Slices here are so short that an exact CPU interprets the ends of many blocks.
        EXPECT_GT(total.instructions - total.interpreted,
                  total.instructions / (twist == Twist::exact ? 5 : 3));
    }
    return total;
}

TEST(Engines, AgreeOnA386) {
    compare_engines(Model::i386, {.threshold = 0}, 0, 600);
}

TEST(Engines, AgreeOnEarlierModels) {
    for (const Model model : {Model::i8086, Model::i186, Model::i286}) {
        compare_engines(model, {.threshold = 0}, 1'000'000, 150);
    }
}

TEST(Engines, AgreeIn16BitProtectedMode) {
    compare_engines(Model::i386, {.threshold = 0}, 7'000'000, 300, Style::protected16);
    compare_engines(Model::i586, {.threshold = 2, .warm_up = 0}, 8'000'000, 100, Style::protected16);
}

TEST(Engines, AgreeIn32BitProtectedMode) {
    compare_engines(Model::i386, {.threshold = 0}, 9'000'000, 300, Style::protected32);
    compare_engines(Model::i586, {.threshold = 2, .warm_up = 0}, 10'000'000, 100, Style::protected32);
    compare_engines(Model::i386, {.threshold = 0, .flat_segments = false}, 11'000'000, 50,
                    Style::protected32);
}

TEST(Engines, AgreeInVirtual8086Mode) {
    compare_engines(Model::i386, {.threshold = 0}, 12'000'000, 100, Style::virtual_8086);
}

TEST(Engines, AgreeBesideADevice) {
    for (const Style style : {Style::real, Style::protected16, Style::protected32})
        compare_engines(Model::i386, {.threshold = 0}, 17'000'000, 100, style, Twist::device);
}

TEST(Engines, AgreeAtTheEndOfEverySliceWhenExact) {
    for (const Style style : {Style::real, Style::protected32})
        compare_engines(Model::i386, {.threshold = 0}, 18'000'000, 100, style, Twist::exact);
}

TEST(Engines, AgreeAtTheEndOfEverySliceWhenExactWithoutLinks) {
    compare_engines(Model::i386, {.threshold = 0, .link_blocks = false}, 19'000'000, 50, Style::real,
                    Twist::exact);
}

TEST(Engines, AgreeWhileCodeWarmsUp) {
    compare_engines(Model::i386, {.threshold = 2, .warm_up = 0}, 2'000'000, 300);
}

TEST(Engines, AgreeWithEachOptimisationOff) {
    compare_engines(Model::i386, {.threshold = 0, .link_blocks = false}, 3'000'000, 100);
    compare_engines(Model::i386, {.threshold = 0, .predict_returns = false}, 4'000'000, 100);
    compare_engines(Model::i386, {.threshold = 0, .host_fpu = false}, 6'000'000, 100);
    for (const Style style : {Style::real, Style::protected32}) {
        compare_engines(Model::i386, {.threshold = 0, .share_guards = false}, 13'000'000, 50, style);
        compare_engines(Model::i386, {.threshold = 0, .inline_strings = false}, 14'000'000, 50, style);
        compare_engines(Model::i386, {.threshold = 0, .dead_flags = false}, 15'000'000, 50, style);
    }
    compare_engines(Model::i386, {.threshold = 0, .inline_interrupts = false}, 16'000'000, 50);
}

TEST(Engines, AgreeWhenTheCacheKeepsFilling) {
    const Statistics total =
        compare_engines(Model::i386, {.threshold = 0, .cache_size = 4096}, 5'000'000, 50);
    if (host_has_jit) {
        EXPECT_GT(total.cache_flushes, 50U);
    }
}

}  // namespace
}  // namespace dosix::cpu::testing
