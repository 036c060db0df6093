#include "cpu/jit/host_fpu.hpp"

#include <ucontext.h>

#include <csignal>

#include "cpu/jit/assembler.hpp"
#include "cpu/x87/saved_state.hpp"

namespace dosix::cpu::jit {
namespace {

/// Host and guest agree on the saved state, but for the exception pointers.
void transfer(x87::Unit& unit, u16 opcode, x87::SavedState& image) {
    const x87::ExceptionPointers pointers = unit.exception_pointers;
    unit.execute({.opcode = opcode, .operand32 = true}, image);
    unit.exception_pointers = pointers;
}

struct sigaction previous_action;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

void take_fpu_error(int signal, siginfo_t* info, void* context) {
    constexpr greg_t x87_error = 16;
    greg_t* registers = static_cast<ucontext_t*>(context)->uc_mcontext.gregs;
    const auto& check = Assembler::fpu_check;
    if (info->si_code > 0 && registers[REG_TRAPNO] == x87_error &&
        std::equal(check.begin(), check.end(), std::bit_cast<const u8*>(registers[REG_RIP]))) {
        registers[REG_RIP] += check.size();
        return;
    }
    sigaction(signal, &previous_action, nullptr);
    raise(signal);
}

bool catch_fpu_errors() {
    struct sigaction action {};
    action.sa_sigaction = take_fpu_error;
    action.sa_flags = SA_SIGINFO;
    return sigaction(SIGFPE, &action, &previous_action) == 0;
}

bool unblock_fpu_errors() {
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, SIGFPE);
    return pthread_sigmask(SIG_UNBLOCK, &only, nullptr) == 0;
}

}  // namespace

void HostFpu::lend() {
    if (is_lent_ || !is_usable_ || core_.system.forbids_fpu() || core_.fpu.error_pending()) return;
    static const bool catches_errors = catch_fpu_errors();
    static thread_local const bool is_unblocked = unblock_fpu_errors();
    if (!catches_errors || !is_unblocked) return;
    x87::SavedState image;
    transfer(core_.fpu, x87::fsave, image);
    asm volatile("fnstcw %0; frstor %1" : "=m"(host_control_) : "m"(image));
    is_lent_ = true;
}

void HostFpu::take_back() {
    if (!is_lent_) return;
    is_lent_ = false;
    x87::SavedState image;
    asm volatile("fnsave %0; fldcw %1" : "=m"(image) : "m"(host_control_));
    transfer(core_.fpu, x87::frstor, image);
    if (core_.fpu.error_pending()) core_.bus.signal_fpu_error();
}

}  // namespace dosix::cpu::jit
