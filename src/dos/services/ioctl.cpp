#include "dos/devices/control.hpp"
#include "dos/dos.hpp"

namespace dosix::dos {
namespace {

constexpr u8 ready = 0xFF;

Outcome<u16> get_information(Dos& dos, Registers& r) {
    const Sft sft = TRY(dos.handles.channel(r.bx()))->sft();
    const u16 driver =
        sft.has(file_flag::device) ? DeviceHeader(dos.memory, sft.driver_or_dpb()).attributes().get() : 0;
    r.set_dx(make_word(high_byte(driver), low_byte(sft.flags())));
    return r.dx();
}

Outcome<> set_information(Dos& dos, Registers& r) {
    const Sft sft = TRY(dos.handles.channel(r.bx()))->sft();
    if (r.dh() != 0) return fail(Error::invalid_data);
    if (!sft.has(file_flag::device)) return fail(Error::invalid_function);
    sft.flags() = make_word(high_byte(sft.flags()), r.dl() | file_flag::device);
    return {};
}

Outcome<> input_status(Dos& dos, Registers& r) {
    const bool has_more = TRY(dos.handles.channel(r.bx()))->has_more();
    r.set_al(has_more ? ready : 0);
    return {};
}

Outcome<> output_status(Dos& dos, Registers& r) {
    const bool has_room = TRY(dos.handles.channel(r.bx()))->has_room();
    r.set_al(has_room ? ready : 0);
    return {};
}

Outcome<u16> is_removable(Dos& dos, Registers& r) {
    constexpr u16 fixed = 1;
    constexpr u16 removable = 0;
    const Drive drive = TRY(dos.drives.from_number(r.bl()));
    if (const auto driver = control_of_drive(dos, drive))
        return TRY(driver->is_removable()) ? removable : fixed;
    if (dos.drives.is_cd_rom(drive)) return fail(Error::invalid_function);  // as for any remote drive
    const fs::DiskDrive* disks = dos.drives.disk_drive(drive);
    return disks != nullptr && disks->kind() == fs::DriveKind::floppy ? removable : fixed;
}

Outcome<> is_drive_remote(Dos& dos, Registers& r) {
    const Drive drive = TRY(dos.drives.from_number(r.bl()));
    const DeviceHeader driver(dos.memory, dos.drives.dpb(drive).driver());
    r.set_dx(dos.drives.is_cd_rom(drive) ? device_attribute::remote : driver.attributes().get());
    return {};
}

Outcome<> is_handle_remote(Dos& dos, Registers& r) {
    constexpr u16 remote = 0x8000;
    const Sft sft = TRY(dos.handles.channel(r.bx()))->sft();
    const bool is_remote =
        !sft.has(file_flag::device) && dos.drives.is_cd_rom(sft.flags() & file_flag::drive);
    r.set_dx(sft.flags() | (is_remote ? remote : 0));
    return {};
}

Outcome<> set_retries(Dos& dos, Registers& r) {
    if (r.dx() == 0) return fail(Error::invalid_function);
    dos.data.sharing_retries() = r.dx();
    dos.data.sharing_delay() = r.cx();
    return {};
}

/// No drive of our own has a second letter.
template <DriverCommand Command>
Outcome<> logical_drive_map(Dos& dos, Registers& r) {
    const auto driver = control_of_drive(dos, TRY(dos.drives.from_number(r.bl())));
    const u8 letter = driver ? TRY(driver->logical_drive(Command)) : 0;
    r.set_al(letter);
    return {};
}

/// As in DOS, no built-in driver has control data.
template <DriverCommand Command>
Outcome<u16> ask_device(Dos& dos, Registers& r) {
    TRY(dos.handles.channel(r.bx()));
    const auto driver = control_of_handle(dos, r.bx());
    return driver ? driver->transfer(Command, r) : fail(Error::invalid_function);
}

template <DriverCommand Command>
Outcome<u16> ask_drive(Dos& dos, Registers& r) {
    const auto driver = control_of_drive(dos, TRY(dos.drives.from_number(r.bl())));
    return driver ? driver->transfer(Command, r) : fail(Error::invalid_function);
}

constexpr std::string_view refused_note = "For loaded drivers; the built-in ones refuse, as DOS's do.";

constexpr Service services[] = {
    {"21/44/00", "IOCTL get device information", {2, 0}, get_information, "handle=d:bx -> flags=x:dx"},
    {"21/44/01", "IOCTL set device information", {2, 0}, set_information, "handle=d:bx flags=x:dx"},
    {"21/44/02",
     "IOCTL read character device control data",
     {2, 0},
     ask_device<DriverCommand::read_control>,
     "handle=d:bx",
     refused_note},
    {"21/44/03",
     "IOCTL write character device control data",
     {2, 0},
     ask_device<DriverCommand::write_control>,
     "handle=d:bx",
     refused_note},
    {"21/44/04",
     "IOCTL read block device control data",
     {2, 0},
     ask_drive<DriverCommand::read_control>,
     "drive=d:bl",
     refused_note},
    {"21/44/05",
     "IOCTL write block device control data",
     {2, 0},
     ask_drive<DriverCommand::write_control>,
     "drive=d:bl",
     refused_note},
    {"21/44/06", "IOCTL input status", {2, 0}, input_status, "handle=d:bx -> ready=x:al"},
    {"21/44/07", "IOCTL output status", {2, 0}, output_status, "handle=d:bx -> ready=x:al"},
    {"21/44/08", "IOCTL is drive removable", {3, 0}, is_removable, "drive=d:bl -> fixed=d:ax"},
    {"21/44/09", "IOCTL is drive remote", {3, 10}, is_drive_remote, "drive=d:bl -> flags=x:dx"},
    {"21/44/0A", "IOCTL is handle remote", {3, 10}, is_handle_remote, "handle=d:bx -> flags=x:dx"},
    {"21/44/0B",
     "IOCTL set sharing retry count",
     {3, 0},
     set_retries,
     "retries=d:dx delay=d:cx",
     "The delay is in milliseconds."},
    {"21/44/0E",
     "IOCTL get logical drive map",
     {3, 20},
     logical_drive_map<DriverCommand::get_logical_drive>,
     "drive=d:bl -> last=d:al"},
    {"21/44/0F",
     "IOCTL set logical drive map",
     {3, 20},
     logical_drive_map<DriverCommand::set_logical_drive>,
     "drive=d:bl -> last=d:al"},
};

}  // namespace

extern constexpr Family ioctl_services{"ioctl", services};

}  // namespace dosix::dos
