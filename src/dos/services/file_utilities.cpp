// The multiplex calls of SHARE, ASSIGN and APPEND, which are always there.

#include "dos/dos.hpp"

namespace dosix::dos {
namespace {

using cpu::Seg;

u8 is_installed(Dos&, Registers&) {
    return 0xFF;
}

void get_assignments(Dos& dos, Registers& r) {
    r.set_pointer(Seg::es, cpu::reg::bx, far(dos.drives.assignments().segment, r.bx()));
}

void get_append_version(Dos&, Registers& r) {
    constexpr u16 that_of_dos = 0xFFFF;
    r.set_ax(that_of_dos);
}

void get_append_path(Dos& dos, Registers& r) {
    dos.append.set_path(dos.append.path());  // it may be in the environment
    r.set_pointer(Seg::es, cpu::reg::di, dos.append.path_address());
}

void get_append_state(Dos& dos, Registers& r) {
    r.set_bx(dos.append.state());
}

void set_append_state(Dos& dos, Registers& r) {
    dos.append.state() = r.bx();
}

void report_next_name(Dos& dos, Registers&) {
    dos.append.reports_next_name = true;
}

constexpr Service services[] = {
    {"2F/02/00", "ASSIGN installed check (as documented)", {3, 20}, is_installed},
    {"2F/06/00", "ASSIGN installed check", {3, 0}, is_installed},
    {"2F/06/01",
     "ASSIGN get drive table",
     {3, 0},
     get_assignments,
     "",
     "The table at ES:0103h is the one in use."},
    {"2F/10/00",
     "SHARE installed check",
     {3, 0},
     is_installed,
     "",
     "Sharing modes and locks hold between dosix processes too."},
    {"2F/B7/00", "APPEND installed check", {3, 30}, is_installed},
    {"2F/B7/02", "APPEND get version", {4, 0}, get_append_version},
    {"2F/B7/04", "APPEND get path", {4, 0}, get_append_path, "-> path=s:es:di"},
    {"2F/B7/06", "APPEND get state", {4, 0}, get_append_state, "-> state=x:bx"},
    {"2F/B7/07", "APPEND set state", {4, 0}, set_append_state, "state=x:bx"},
    {"2F/B7/11", "APPEND return found name", {4, 0}, report_next_name},
};

}  // namespace

extern constexpr Family file_utilities_services{"file", services};

}  // namespace dosix::dos
