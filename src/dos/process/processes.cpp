#include "dos/process/processes.hpp"

#include <algorithm>

#include "dos/constants.hpp"
#include "dos/process/saved_registers.hpp"

namespace dosix::dos {
namespace {

constexpr u16 root_paragraphs = Psp::paragraphs + 0x40;
constexpr u32 initial_flags = cpu::flag::interrupt;

void reset_flags(cpu::Flags& flags) {
    constexpr u32 cleared = cpu::flag::arithmetic | cpu::flag::trap | cpu::flag::direction;
    flags.set_value((flags.value() & ~cleared) | initial_flags);
}

}  // namespace

Processes::Processes(machine::Machine& machine, const DataSegment& data, Arena& arena, Handles& handles,
                     const PspFactory& psps)
    : machine_(machine), data_(data), arena_(arena), handles_(handles), psps_(psps) {
    const auto start_child = [this] {
        if (starting_ == nullptr) return;
        save_registers(machine_.registers(), data_.current_psp());
        enter(*std::exchange(starting_, nullptr));
    };
    run_entry_ = machine.traps().add_interrupt_entry(start_child, machine::Traps::Interrupts::disabled);
}

void Processes::make_root() {
    const u16 segment = arena_.allocate(root_paragraphs, Mcb::owned_by_dos).value();
    arena_.control(segment).owner() = segment;
    arena_.control(segment).name() = padded<8>("COMMAND", '\0');
    const Psp psp = psps_.make_blank(segment, segment + root_paragraphs);
    data_.swappable().current_psp() = segment;
    data_.swappable().dta() = psp.tail().address();
    machine_.registers().set_ss_sp(far(segment, root_paragraphs * paragraph_size));
}

Outcome<> Processes::set_environment(std::string_view block) {
    const Psp psp = data_.current_psp();
    const u16 segment = TRY(arena_.allocate(paragraphs_for(block.size()), psp.segment()));
    machine::write_bytes(data_.memory(), far(segment, 0), block);
    if (psp.environment() != 0) TRY(arena_.free(psp.environment()));
    psp.environment() = segment;
    return {};
}

void Processes::adopt(const Child& child) {
    const FarPointer exit_address = machine_.interrupt_frame().return_address();
    child.psp.exit_address() = exit_address;
    machine_.traps().vector(vector::exit_address) = exit_address;
    data_.swappable().current_psp() = child.psp.segment();
    data_.swappable().dta() = child.psp.tail().address();
}

/// Small .COM programs count on all of these values.
void Processes::enter(const Child& child) {
    adopt(child);
    cpu::Registers& r = machine_.registers();
    r.set_ax(child.drive_check);
    r.set_bx(child.drive_check);
    r.set_cx(0x00FF);
    r.set_dx(child.psp.segment());
    r.set_si(child.entry_point.offset);
    r.set_di(child.stack.offset);
    r.set_bp(0x091C);
    r.set_ds(child.psp.segment());
    r.set_es(child.psp.segment());
    if (child.other) {
        r.general = {};
        r.set_ds(child.other->ds);
        r.set_es(child.other->es);
    }
    r.set_ss_sp(child.stack);
    r.set_cs_ip(child.entry_point);
    reset_flags(r.flags);
    machine_.note_program_start(child.entry_point);
}

void Processes::start(const Child& child) {
    const cpu::Registers& r = machine_.registers();
    machine_.push(low_word(r.flags.value()));
    machine_.push(r.cs());
    machine_.push(r.cs_ip().offset);
    save_registers(r, data_.current_psp());
    enter(child);
}

Ending Processes::run(const Child& child) {
    starting_ = &child;
    machine_.call_interrupt_handler(run_entry_);
    return last_ending_;
}

void Processes::end(const Ending& ending) {
    const Psp psp = data_.current_psp();
    const Psp parent(data_.memory(), psp.parent());
    psps_.restore_vectors(psp);
    // A shell makes itself its own parent, so that it survives being ended.
    if (ending.kind != Ending::Kind::resident && parent.segment() != psp.segment()) {
        handles_.close_all();
        for (const auto& listener : listeners_) listener(psp.segment());
        static_cast<void>(arena_.free_all_of(psp.segment()));  // the parent will meet any damage
    }

    last_ending_ = ending;
    const SwappableArea state = data_.swappable();
    state.child_result() = make_word(static_cast<u8>(ending.kind), low_byte(ending.code));
    state.current_psp() = parent.segment();
    state.dta() = parent.tail().address();
    state.in_dos() = 0;
    state.error_mode() = 0;

    cpu::Registers& registers = machine_.registers();
    restore_registers(registers, parent);
    registers.set_cs_ip(psp.exit_address());
    reset_flags(registers.flags);
}

void Processes::stay_resident(u16 paragraphs, u8 code) {
    constexpr u16 least_paragraphs = 6;
    const Psp psp = data_.current_psp();
    paragraphs = std::max(paragraphs, least_paragraphs);
    if (arena_.resize(psp.segment(), paragraphs)) psp.memory_top() = psp.segment() + paragraphs;
    end({Ending::Kind::resident, code});
}

std::string Processes::current_name() const {
    const Psp psp = data_.current_psp();
    std::string name =
        machine::read_string(data_.memory(), arena_.control(psp.segment()).name().address(), 8);
    // The path in the environment has the extension too, unless the program has reused that memory.
    if (const auto variables = read_environment(data_.memory(), psp.environment())) {
        const FarPointer after = far(psp.environment(), variables->size() + sizeof(u16));
        const std::string path = machine::read_string(data_.memory(), after, Paths::longest);
        if (const std::string file = path.substr(path.rfind('\\') + 1); file.starts_with(name)) name = file;
    }
    return name.empty() ? "the program" : machine_.console().code_page().to_utf8(name);
}

}  // namespace dosix::dos
