// Where translated code looks at its budget of instructions.
//
// Every endless path has a jump backwards, a call, or a dispatch. The dispatcher looks for itself, and a
// subroutine's first block for its callers: it usually has an instruction that leaves the flags free.

#include <utility>

#include "cpu/jit/translator.hpp"

namespace dosix::cpu::jit {

void Translator::plan_budget_check(const Block& block) {
    owes_budget_check_ = false;
    if (core_.is_exact) {  // every block has to fit whole, also one that the dispatcher leads to
        a_.lea(a_.rcx, a_.ptr[a_.counter + (now_.charged - 1)]);
        a_.bswap(a_.rcx);
        return leave_early(a_.jump_if_ecx_zero(), block.location, 0);
    }
    if (!linked_ || block.step_count == 0 || !needs_budget_check(block)) return;
    owes_budget_check_ = has_free_flags(block);
    if (!owes_budget_check_) leave_early(a_.jump_if_budget_spent(), block.location, 0);
}

bool Translator::has_free_flags(const Block& block) const {
    return options_.dead_flags && block.state == Block::State::decoded && overwrites_flags(block.steps());
}

bool Translator::needs_budget_check(const Block& block) const {
    const Instruction& last = block.steps().back().instruction;
    if (last.op == Op::jmp_far || last.op == Op::call_far)
        return block.is_subroutine || last.first.is_immediate();
    if (last.first.kind != Operand::Kind::relative) return block.is_subroutine;

    const u32 end = offset_of(block.location) + block.size;
    const u32 target = last.size == 2 ? low_word(end + last.immediate) : end + last.immediate;
    if (last.op != Op::call) return block.is_subroutine || target < end;
    const Block& callee = blocks_.at(with_offset(block.location, target));
    // A subroutine passes the duty only to one that will keep it, so it cannot go round in a circle.
    return !callee.is_subroutine ||
           (block.is_subroutine && (has_free_flags(block) || !has_free_flags(callee)));
}

void Translator::guard_budget_if_flags_are_free() {
    if (!overwrites_flags_ || !std::exchange(owes_budget_check_, false)) return;
    a_.test(a_.counter, a_.counter);
    guard(a_.jump_if(condition::not_sign));
}

}  // namespace dosix::cpu::jit
