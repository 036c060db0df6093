#pragma once

#include <array>

#include "cpu/x87/unit.hpp"

namespace dosix::cpu::x87 {

/// What FSAVE stores and FRSTOR loads, with a 32-bit operand size.
using SavedState = std::array<u8, max_operand_size>;

constexpr u16 fsave = 0x530;
constexpr u16 frstor = 0x520;

}  // namespace dosix::cpu::x87
