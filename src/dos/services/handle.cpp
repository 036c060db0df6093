#include "dos/dos.hpp"

namespace dosix::dos {
namespace {

Outcome<std::shared_ptr<Channel>> channel_unless(Dos& dos, Handle handle, u16 barring_access) {
    auto channel = TRY(dos.handles.channel(handle));
    if ((channel->sft().mode() & open_mode::access) == barring_access) return fail(Error::access_denied);
    return channel;
}

Outcome<> close(Dos& dos, Registers& r) {
    return dos.handles.close(r.bx());
}

/// Guest code may run while a read waits, so the bytes go into guest memory only once they are all here.
Outcome<u16> read(Dos& dos, Registers& r) {
    const auto channel = TRY(channel_unless(dos, r.bx(), open_mode::write));
    if (GuestDevice* driver = channel->raw_driver(); driver != nullptr && r.cx() > 0)
        return driver->read_at(r.ds_dx(), r.cx());
    std::array<u8, 1024> small;
    const auto large = r.cx() > small.size() ? std::make_unique_for_overwrite<u8[]>(r.cx()) : nullptr;
    u8* const buffer = large ? large.get() : small.data();
    const u32 count = TRY(channel->read({buffer, r.cx()}));
    dos.memory.write_bytes(r.ds_dx().linear(), {buffer, count});
    return count;
}

Outcome<u16> write(Dos& dos, Registers& r) {
    const auto channel = TRY(channel_unless(dos, r.bx(), open_mode::read));
    if (GuestDevice* driver = channel->raw_driver(); driver != nullptr && r.cx() > 0)
        return driver->write_at(r.ds_dx(), r.cx());
    std::vector<u8> spare;  // BSAVE writes straight from video memory
    return TRY(channel->write(dos.memory.fetch(r.ds_dx().linear(), r.cx(), spare)));
}

Outcome<u16> seek(Dos& dos, Registers& r) {
    const auto channel = TRY(dos.handles.channel(r.bx()));
    if (r.al() > static_cast<u8>(SeekFrom::end)) return fail(Error::invalid_function);
    const u32 position =
        TRY(channel->seek(as_signed(make_dword(r.cx(), r.dx())), static_cast<SeekFrom>(r.al())));
    r.set_dx(high_word(position));
    return low_word(position);
}

Outcome<u16> duplicate(Dos& dos, Registers& r) {
    return dos.handles.duplicate(r.bx());
}

Outcome<> force_duplicate(Dos& dos, Registers& r) {
    return dos.handles.duplicate_onto(r.bx(), r.cx());
}

Outcome<> get_time(Dos& dos, Registers& r) {
    const fs::Timestamp modified = TRY(dos.handles.channel(r.bx()))->sft().modified();
    r.set_cx(modified.time);
    r.set_dx(modified.date);
    return {};
}

Outcome<> set_time(Dos& dos, Registers& r) {
    return TRY(dos.handles.channel(r.bx()))->set_modified({.time = r.cx(), .date = r.dx()});
}

Outcome<fs::Details> details(Dos& dos, Handle handle) {
    const auto channel = TRY(dos.handles.channel(handle));
    return from_volume(TRY(channel->file())->details());
}

Outcome<> get_access_date(Dos& dos, Registers& r) {
    r.set_dx(TRY(details(dos, r.bx())).accessed.date);
    r.set_cx(0);
    return {};
}

Outcome<> get_creation_time(Dos& dos, Registers& r) {
    const fs::FineTime created = TRY(details(dos, r.bx())).created;
    r.set_cx(created.coarse.time);
    r.set_dx(created.coarse.date);
    r.set_si(created.hundredths);
    return {};
}

template <fs::TimeOf Event>
Outcome<> set_time_of(Dos& dos, Registers& r) {
    const auto channel = TRY(dos.handles.channel(r.bx()));
    return from_volume(
        TRY(channel->file())->set_time(Event, {{.time = r.cx(), .date = r.dx()}, low_byte(r.si())}));
}

fs::Region region(const Registers& r) {
    return {make_dword(r.cx(), r.dx()), make_dword(r.si(), r.di())};
}

Outcome<> lock(Dos& dos, Registers& r) {
    return TRY(dos.handles.channel(r.bx()))->lock(region(r), dos.data.swappable().current_psp());
}

Outcome<> unlock(Dos& dos, Registers& r) {
    return TRY(dos.handles.channel(r.bx()))->unlock(region(r));
}

Outcome<> set_handle_count(Dos& dos, Registers& r) {
    return dos.handles.set_count(r.bx());
}

Outcome<> commit(Dos& dos, Registers& r) {
    return TRY(dos.handles.channel(r.bx()))->commit();
}

constexpr Service services[] = {
    {"21/3E", "close handle", {2, 0}, close, "handle=d:bx"},
    {"21/3F", "read from handle", {2, 0}, read, "handle=d:bx count=d:cx -> count=d:ax data=b:ds:dx:ax"},
    {"21/40", "write to handle", {2, 0}, write, "handle=d:bx count=d:cx data=b:ds:dx:cx -> count=d:ax"},
    {"21/42", "seek", {2, 0}, seek, "handle=d:bx offset=i:cx:dx from=d:al -> position=d:dx:ax"},
    {"21/45", "duplicate handle", {2, 0}, duplicate, "handle=d:bx -> handle=d:ax"},
    {"21/46", "force duplicate handle", {2, 0}, force_duplicate, "handle=d:bx onto=d:cx"},
    {"21/57/00", "get modification time", {2, 0}, get_time, "handle=d:bx -> date=x:dx time=x:cx"},
    {"21/57/01", "set modification time", {2, 0}, set_time, "handle=d:bx date=x:dx time=x:cx"},
    {"21/57/04", "get access date", {7, 0}, get_access_date, "handle=d:bx -> date=x:dx"},
    {"21/57/05", "set access date", {7, 0}, set_time_of<fs::TimeOf::access>, "handle=d:bx date=x:dx"},
    {"21/57/06", "get creation time", {7, 0}, get_creation_time, "handle=d:bx -> date=x:dx time=x:cx"},
    {"21/57/07",
     "set creation time",
     {7, 0},
     set_time_of<fs::TimeOf::creation>,
     "handle=d:bx date=x:dx time=x:cx",
     "Kept in an extended attribute."},
    {"21/5C/00",
     "lock file region",
     {3, 0},
     lock,
     "handle=d:bx start=d:cx:dx length=d:si:di",
     "Holds between dosix processes too."},
    {"21/5C/01", "unlock file region", {3, 0}, unlock, "handle=d:bx start=d:cx:dx length=d:si:di"},
    {"21/67", "set handle count", {3, 30}, set_handle_count, "count=d:bx"},
    {"21/68", "commit file", {3, 30}, commit, "handle=d:bx", "Waits for the host's disk."},
    {"21/6A", "commit file (same as 68)", {4, 0}, commit, "handle=d:bx"},
};

}  // namespace

extern constexpr Family handle_services{"file", services};

}  // namespace dosix::dos
