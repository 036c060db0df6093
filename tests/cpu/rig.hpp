#pragma once

#include <algorithm>

#include "cpu/cpu.hpp"

namespace dosix::cpu::testing {

/// Nothing is attached: ports read as all ones, and every interrupt is vector 8.
struct EmptyBus : Bus {
    static constexpr u8 vector = 8;

    u32 read_port(u16, unsigned) override { return ~u32{0}; }
    void write_port(u16, unsigned, u32) override {}
    u8 acknowledge_interrupt() override { return vector; }
    void signal_fpu_error() override {}
    u64 read_time_stamp() override { return 0; }

    virtual ~EmptyBus() = default;
};

/// Gives what memory would, and keeps a sum of the addresses that were stored to.
struct SummingDevice final : MemoryDevice {
    explicit SummingDevice(Memory& beneath) : memory(beneath) {}
    virtual ~SummingDevice() = default;

    void read(u32 address, std::span<u8> to) override {
        std::ranges::copy(memory.view(address, to.size()), to.begin());
    }
    void write(u32 address, std::span<const u8> from) override {
        for (std::size_t i = 0; i < from.size(); ++i) sum += address + i;
        memory.burn(address, std::vector<u8>(from.begin(), from.end()));
    }
    void fill(u32 address, u32 size, u8 value) override { write(address, std::vector<u8>(size, value)); }

    Memory& memory;
    u64 sum = 0;
};

/// A bare CPU on RAM.
struct Rig {
    explicit Rig(const Config& config) : cpu(memory, bus, config) {}

    Memory memory;
    EmptyBus bus;
    Cpu cpu;
    Registers& regs = cpu.registers();
};

#if defined(__x86_64__)
constexpr bool host_has_jit = true;
#else
constexpr bool host_has_jit = false;
#endif

}  // namespace dosix::cpu::testing
