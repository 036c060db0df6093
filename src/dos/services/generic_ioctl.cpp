#include "dos/devices/control.hpp"
#include "dos/dos.hpp"

namespace dosix::dos {
namespace {

/// CH.
constexpr u8 printer_category = 0x05;

/// CL: how often a busy printer is tried.
constexpr u8 set_iteration_count = 0x45;
constexpr u8 get_iteration_count = 0x65;

Outcome<u16> query_device(Dos& dos, Registers& r) {
    if (const auto driver = control_of_handle(dos, r.bx())) return driver->query(r);
    const Sft sft = TRY(dos.handles.channel(r.bx()))->sft();
    const bool is_printer =
        sft.has(file_flag::device) && (DeviceHeader(dos.memory, sft.driver_or_dpb()).attributes() &
                                       device_attribute::output_until_busy) != 0;
    if (!is_printer || r.ch() != printer_category ||
        (r.cl() != set_iteration_count && r.cl() != get_iteration_count)) {
        return fail(Error::invalid_function);
    }
    return 0;
}

Outcome<> ask_device(Dos& dos, Registers& r) {
    if (const auto driver = control_of_handle(dos, r.bx())) return driver->generic(r);
    TRY(query_device(dos, r));
    GuestValue<u16> count(dos.memory, r.ds_dx());
    if (r.cl() == set_iteration_count) dos.devices.printer_iteration_count() = count;
    count = dos.devices.printer_iteration_count();
    return {};
}

constexpr Service services[] = {
    {"21/44/0C",
     "IOCTL generic character request",
     {3, 20},
     ask_device,
     "handle=d:bx request=x:cx",
     "For loaded drivers, and a printer's iteration count; DISPLAY.SYS's and ANSI.SYS's are refused."},
    {"21/44/10", "IOCTL query generic character request", {5, 0}, query_device, "handle=d:bx request=x:cx"},
};

}  // namespace

extern constexpr Family generic_ioctl_services{"ioctl", services};

}  // namespace dosix::dos
