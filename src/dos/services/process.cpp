#include "dos/dos.hpp"
#include "dos/files/fcb_name.hpp"
#include "dos/structures/exec_blocks.hpp"

namespace dosix::dos {
namespace {

template <class T>
Outcome<T> without_cause(Loaded<T> loaded) {
    return std::move(loaded).map_error([](const LoadError& error) { return error.error; });
}

Outcome<Child> load_child(Dos& dos, const Registers& r) {
    const ExecBlock block(dos.memory, r.es_bx());
    const u16 environment =
        block.environment() != 0 ? block.environment() : dos.data.current_psp().environment();
    Launch launch{dos.append.locate_program(dos.path_at(r.ds_dx()))};
    launch.environment = TRY(read_environment(dos.memory, environment));
    machine::read_bytes(dos.memory, block.tail(), launch.tail);
    machine::read_bytes(dos.memory, block.first_fcb(), std::span{launch.fcbs[0]}.first(sizeof(FcbName)));
    machine::read_bytes(dos.memory, block.second_fcb(), std::span{launch.fcbs[1]}.first(sizeof(FcbName)));
    return without_cause(dos.loader.load(launch));
}

Outcome<> load_and_run(Dos& dos, Registers& r) {
    dos.processes.enter(TRY(load_child(dos, r)));
    return {};
}

Outcome<> load_only(Dos& dos, Registers& r) {
    const Child child = TRY(load_child(dos, r));
    dos.processes.adopt(child);
    const FarPointer stack = child.stack + -2;
    GuestValue<u16>(dos.memory, stack) = child.drive_check;
    const ExecBlock block(dos.memory, r.es_bx());
    block.initial_stack() = stack;
    block.entry_point() = child.entry_point;
    return {};
}

Outcome<u16> load_overlay(Dos& dos, Registers& r) {
    const OverlayBlock block(dos.memory, r.es_bx());
    TRY(without_cause(dos.loader.load_overlay(dos.append.locate_program(dos.path_at(r.ds_dx())),
                                              block.segment(), block.relocation())));
    return 0;
}

Outcome<u16> set_execution_state(Dos& dos, Registers& r) {
    Psp(dos.memory, ExecutionState(dos.memory, r.ds_dx()).psp()).reported_version() = dos.settings.version;
    return 0;
}

void terminate(Dos& dos, Registers&) {
    dos.processes.end({});
}

void terminate_with_code(Dos& dos, Registers& r) {
    dos.processes.end({.code = r.al()});
}

void stay_resident(Dos& dos, Registers& r) {
    dos.processes.stay_resident(r.dx(), r.al());
}

void stay_resident_in_bytes(Dos& dos, Registers& r) {
    dos.processes.stay_resident(paragraphs_for(r.dx()), 0);
}

Outcome<u16> get_child_result(Dos& dos, Registers&) {
    const u16 result = dos.data.swappable().child_result();
    dos.data.swappable().child_result() = 0;
    return result;
}

void copy_psp(Dos& dos, Registers& r) {
    dos.psps.make_copy(r.dx(), dos.data.current_psp().memory_top());
}

void make_child_psp(Dos& dos, Registers& r) {
    dos.data.swappable().current_psp() = dos.psps.make_child(r.dx(), r.si()).segment();
}

void set_psp(Dos& dos, Registers& r) {
    dos.data.swappable().current_psp() = r.bx();
}

void get_psp(Dos& dos, Registers& r) {
    r.set_bx(dos.data.swappable().current_psp());
}

constexpr Service services[] = {
    {"20", "terminate program", {1, 0}, terminate},
    {"21/00", "terminate program", {1, 0}, terminate},
    {"21/26", "copy PSP", {1, 0}, copy_psp, "segment=x:dx"},
    {"21/31", "terminate and stay resident", {2, 0}, stay_resident, "code=d:al paragraphs=x:dx"},
    {"21/4B/00", "load and run program", {2, 0}, load_and_run, "path=s:ds:dx -> psp=x:ds"},
    {"21/4B/01", "load program without running", {2, 0}, load_only, "path=s:ds:dx"},
    {"21/4B/03", "load overlay", {2, 0}, load_overlay, "path=s:ds:dx"},
    {"21/4B/05",
     "set execution state",
     {5, 0},
     set_execution_state,
     "state=p:ds:dx",
     "Gives the new PSP its DOS version."},
    {"21/4C", "terminate with return code", {2, 0}, terminate_with_code, "code=d:al"},
    {"21/4D", "get child return code", {2, 0}, get_child_result, "-> kind=d:ah code=d:al"},
    {"21/50", "set current PSP", {2, 0}, set_psp, "psp=x:bx"},
    {"21/51", "get current PSP (same as 62)", {2, 0}, get_psp, "-> psp=x:bx"},
    {"21/55", "create child PSP", {2, 0}, make_child_psp, "segment=x:dx top=x:si"},
    {"21/62", "get current PSP", {3, 0}, get_psp, "-> psp=x:bx"},
    {"27", "terminate and stay resident (old)", {1, 0}, stay_resident_in_bytes, "bytes=d:dx"},
};

}  // namespace

extern constexpr Family process_services{"process", services};

}  // namespace dosix::dos
