#include "dos/devices/driver_disk.hpp"
#include "dos/devices/image_driver.hpp"
#include "dos/dos.hpp"
#include "dos/files/disk_tables.hpp"

// What the kernel does for block drivers.

namespace dosix::dos {
namespace {

u8 say_installed(Dos&, Registers&) {
    return 0xFF;
}

void add_table(Dos& dos, Registers& r) {
    add_drive_data_table(dos, far(r.ds(), r.di()));
}

/// The driver returns with RETF, so the flags stay on the caller's stack.
void send_request(Dos& dos, Registers& r) {
    serve_block_request(dos, {dos.memory, r.es_bx()});
    const FarPointer caller = dos.machine.interrupt_frame().return_address();
    const u16 flags = dos.machine.interrupt_frame().flags();
    dos.machine.push(0);
    dos.machine.interrupt_frame().return_address() = caller;
    dos.machine.interrupt_frame().flags() = flags;
}

void get_tables(Dos& dos, Registers& r) {
    r.set_pointer(cpu::Seg::ds, cpu::reg::di, drive_data_tables(dos));
}

void make_dpb(Dos& dos, Registers& r) {
    constexpr u16 unknown = 0xFFFF;
    const auto layout = fs::fat::Layout::of(read_bpb(dos.memory, r.ds_si()));
    if (!layout) return;
    // DOS 2's has no count of free clusters.
    const Dpb dpb(dos.memory, far(r.es(), r.bp()), dos.settings.version);
    describe_layout(dpb, *layout);
    if (!dpb.tail()) dpb.free_clusters() = unknown;
}

constexpr Service services[] = {
    {"21/53", "make DPB from BPB", {2, 0}, make_dpb, "bpb=p:ds:si"},
    {"2F/08/00", "block driver installed check", {3, 20}, say_installed},
    {"2F/08/01", "add drive data table", {3, 20}, add_table, "table=p:ds:di"},
    {"2F/08/02",
     "send request to block driver",
     {3, 20},
     send_request,
     "request=p:es:bx",
     "For disk images."},
    {"2F/08/03",
     "get first drive data table",
     {4, 0},
     get_tables,
     "-> table=p:ds:di",
     "One for each drive that holds a floppy or hard disk image."},
};

}  // namespace

extern constexpr Family block_driver_services{"drive", services};

}  // namespace dosix::dos
