#include "dos/dos.hpp"
#include "dos/files/file_time.hpp"
#include "dos/files/opening.hpp"
#include "dos/structures/long_name_blocks.hpp"

namespace dosix::dos {
namespace {

std::string text_at(Dos& dos, FarPointer address) {
    return machine::read_string(dos.memory, address, LongPaths::longest);
}

Outcome<LongPath> path_at(Dos& dos, FarPointer address) {
    return dos.long_paths.resolve(text_at(dos, address));
}

struct Existing {
    FullPath path;
    fs::Entry entry;
};

Outcome<Existing> existing(Dos& dos, std::string_view text) {
    FullPath path = TRY(dos.long_paths.full_path(text));
    if (path.device) return fail(Error::file_not_found);
    const fs::Entry entry = TRY(from_volume(path.volume->find(path.names)));
    return Existing{std::move(path), entry};
}

Outcome<> write_path(Dos& dos, FarPointer to, std::string_view text) {
    if (text.size() >= LongPaths::longest) return fail(Error::path_not_found);
    machine::write_string(dos.memory, to, text);
    return {};
}

Outcome<> flush(Dos&, Registers&) {
    return {};
}

template <Outcome<> (FileSystem::*Operation)(std::string_view)>
Outcome<> on_path(Dos& dos, Registers& r) {
    return (dos.files.*Operation)(TRY(path_at(dos, r.ds_dx())).short_text);
}

Outcome<> make_directory(Dos& dos, Registers& r) {
    const LongPath path = TRY(path_at(dos, r.ds_dx()));
    return dos.files.make_directory(path.short_text, path.last_name);
}

Outcome<> remove(Dos& dos, Registers& r) {
    const bool allows_wildcards = r.si() != 0;
    if (!allows_wildcards) return on_path<&FileSystem::remove>(dos, r);
    const u16 search = TRY(dos.long_searches.start(text_at(dos, r.ds_dx()), {r.cl(), r.ch()}));
    Outcome<> result = fail(Error::file_not_found);
    while (const auto match = dos.long_searches.next(search)) {
        if (match->entry.is_folder()) continue;
        const Outcome<> removed = dos.files.remove(match->short_path);
        if (!result) result = removed;
    }
    TRY(dos.long_searches.close(search));
    return result;
}

Outcome<> rename(Dos& dos, Registers& r) {
    const LongPath from = TRY(path_at(dos, r.ds_dx()));
    const LongPath to = TRY(path_at(dos, r.es_di()));
    return dos.files.rename(from.short_text, to.short_text, to.last_name);
}

Outcome<u16> open(Dos& dos, Registers& r) {
    const LongPath path = TRY(path_at(dos, r.ds_si()));
    return open_extended(dos, r, path.short_text, path.last_name);
}

Outcome<> attributes_and_times(Dos& dos, Registers& r) {
    enum Action : u8 {
        get_attributes,
        set_attributes,
        get_size,
        set_modified,
        get_modified,
        set_accessed,
        get_accessed,
        set_created,
        get_created
    };
    const Existing file = TRY(existing(dos, text_at(dos, r.ds_dx())));
    const fs::Details details = TRY(from_volume(file.path.volume->details(file.path.names)));
    const auto set = [&](fs::TimeOf event, u16 time, u16 hundredths) {
        return from_volume(
            file.path.volume->set_time(file.path.names, event, {{time, r.di()}, low_byte(hundredths)}));
    };
    const auto report = [&](fs::Timestamp stamp) {
        r.set_cx(stamp.time);
        r.set_di(stamp.date);
    };
    switch (r.bl()) {
    case get_attributes: r.set_cx(file.entry.attributes); break;
    case set_attributes: return dos.files.set_attributes(file.path.text_as_given(), r.cx());
    case get_size:
        r.set_dx(high_word(file.entry.size));
        r.set_ax(low_word(file.entry.size));
        break;
    case set_modified: return set(fs::TimeOf::modification, r.cx(), 0);
    case get_modified: report(file.entry.modified); break;
    case set_accessed: return set(fs::TimeOf::access, 0, 0);
    case get_accessed: r.set_di(details.accessed.date); break;
    case set_created: return set(fs::TimeOf::creation, r.cx(), r.si());
    case get_created:
        report(details.created.coarse);
        r.set_si(details.created.hundredths);
        break;
    default: return fail(Error::invalid_function);
    }
    return {};
}

Outcome<> get_current_directory(Dos& dos, Registers& r) {
    TRY(dos.drives.from_number(r.dl()));
    const FullPath path = TRY(dos.paths.canonical(drive_text(dos.drives.letter_of(r.dl())) + '.'));
    return write_path(dos, r.ds_si(), dos.long_paths.text_of(path).substr(drive_text(0).size() + 1));
}

Outcome<> canonicalise(Dos& dos, Registers& r) {
    enum Form : u8 { as_given, short_names, long_names };
    const std::string given = text_at(dos, r.ds_si());
    if (r.cl() > long_names) return fail(Error::invalid_function);
    if (r.cl() == as_given) return write_path(dos, r.es_di(), TRY(dos.long_paths.absolute(given)));
    const FullPath path = TRY(existing(dos, given)).path;
    return write_path(dos, r.es_di(), r.cl() == short_names ? path.text() : dos.long_paths.text_of(path));
}

/// SI of a search.
enum class TimeFormat : u16 { windows, dos };

void describe(const FileFacts& facts, const fs::Entry& entry, const fs::Details& details, TimeFormat format) {
    const auto encoded = [&](fs::FineTime time) -> u64 {
        return format == TimeFormat::windows ? to_file_time(time)
                                             : make_dword(time.coarse.date, time.coarse.time);
    };
    facts.attributes() = entry.attributes;
    facts.created() = encoded(details.created);
    facts.accessed() = encoded({{.date = details.accessed.date}});
    facts.modified() = encoded({entry.modified});
}

Outcome<> report_next(Dos& dos, Registers& r, u16 search) {
    const LongSearches::Match match = TRY(dos.long_searches.next(search));
    const LongSearchBlock block(dos.memory, r.es_di());
    block.clear();
    describe(block.facts(), match.entry, match.details, static_cast<TimeFormat>(r.si()));
    block.size() = match.entry.size;
    machine::write_string(dos.memory, block.long_name().address(), match.long_name);
    machine::write_string(dos.memory, block.short_name().address(), match.entry.name.text());
    r.set_cx(0);  // no character was lost in translation
    return {};
}

Outcome<u16> search_first(Dos& dos, Registers& r) {
    const u16 search = TRY(dos.long_searches.start(text_at(dos, r.ds_dx()), {r.cl(), r.ch()}));
    if (report_next(dos, r, search)) return search;
    TRY(dos.long_searches.close(search));
    return fail(Error::file_not_found);
}

Outcome<> search_next(Dos& dos, Registers& r) {
    return report_next(dos, r, r.bx());
}

Outcome<> close_search(Dos& dos, Registers& r) {
    return dos.long_searches.close(r.bx());
}

Outcome<u16> describe_volume(Dos& dos, Registers& r) {
    constexpr u16 keeps_case = 0x0002;
    constexpr u16 has_long_names = 0x4000;
    constexpr std::string_view system_name = "FAT";
    TRY(dos.paths.canonical(dos.path_at(r.ds_dx()).substr(0, drive_text(0).size()) + '\\'));
    if (r.cx() > system_name.size()) machine::write_string(dos.memory, r.es_di(), system_name);
    r.set_bx(keeps_case | has_long_names);
    r.set_cx(LongPaths::longest_name);
    r.set_dx(LongPaths::longest);
    return 0;
}

Outcome<> describe_handle(Dos& dos, Registers& r) {
    const auto channel = TRY(dos.handles.channel(r.bx()));
    fs::File* file = TRY(channel->file());
    const Sft sft = channel->sft();
    const fs::Details details = TRY(from_volume(file->details()));
    const HandleInformation block(dos.memory, r.ds_dx());
    block.clear();
    describe(block.facts(), {.name = {}, .attributes = sft.attributes(), .modified = sft.modified()}, details,
             TimeFormat::windows);
    block.serial_number() =
        dos.drives.media_id(sft.flags() & file_flag::drive).value_or(fs::MediaId{}).serial_number;
    block.size() = TRY(from_volume(file->size()));
    block.link_count() = details.link_count;
    block.id_high() = static_cast<u32>(details.id >> 32);
    block.id_low() = static_cast<u32>(details.id);
    return {};
}

Outcome<> convert_time(Dos& dos, Registers& r) {
    enum Direction : u8 { to_dos, to_windows };
    if (r.bl() > to_windows) return fail(Error::invalid_function);
    if (r.bl() == to_windows) {
        GuestValue<u64>(dos.memory, r.es_di()) = to_file_time({{r.cx(), r.dx()}, r.bh()});
        return {};
    }
    const auto time = from_file_time(GuestValue<u64>(dos.memory, r.ds_si()));
    if (!time) return fail(Error::invalid_data);
    r.set_cx(time->coarse.time);
    r.set_dx(time->coarse.date);
    r.set_bh(time->hundredths);
    return {};
}

Outcome<> make_short_name(Dos& dos, Registers& r) {
    const FullPath path = TRY(dos.long_paths.full_path(text_at(dos, r.ds_si())));
    if (path.names.empty()) return fail(Error::file_not_found);
    if (const bool has_dot = r.dh() != 0; has_dot)
        return write_path(dos, r.es_di(), path.names.back().text());
    GuestValue<fs::ShortName>(dos.memory, r.es_di()) = path.names.back();
    return {};
}

/// Programs take AX=7100h as "use the old call".
void refuse(Dos& dos, Registers& r) {
    r.set_al(0);
    dos.machine.set_returned_flag(cpu::flag::carry, true);
}

constexpr Version dos_7{7, 0};

constexpr Service services[] = {
    {"21/71", "other long-name calls", dos_7, refuse, "", "Answers \"not supported\"."},
    {"21/71/0D", "flush drive", dos_7, flush, "drive=d:dx", "Nothing to do: files have no buffers."},
    {"21/71/39", "make directory by long name", dos_7, make_directory, "path=s:ds:dx"},
    {"21/71/3A", "remove directory by long name", dos_7, on_path<&FileSystem::remove_directory>,
     "path=s:ds:dx"},
    {"21/71/3B", "change directory by long name", dos_7, on_path<&FileSystem::change_directory>,
     "path=s:ds:dx"},
    {"21/71/41", "delete files by long name", dos_7, remove, "path=s:ds:dx wildcards=d:si"},
    {"21/71/43", "attributes and times by long name", dos_7, attributes_and_times,
     "path=s:ds:dx action=d:bl"},
    {"21/71/47", "get long current directory", dos_7, get_current_directory, "drive=d:dl -> path=s:ds:si"},
    {"21/71/4E", "find first by long name", dos_7, search_first,
     "pattern=s:ds:dx attributes=x:cx -> search=d:ax"},
    {"21/71/4F", "find next by long name", dos_7, search_next, "search=d:bx"},
    {"21/71/56", "rename by long name", dos_7, rename, "from=s:ds:dx to=s:es:di"},
    {"21/71/60", "get full, short or long path", dos_7, canonicalise,
     "path=s:ds:si form=d:cl -> path=s:es:di"},
    {"21/71/6C", "open or create by long name", dos_7, open,
     "path=s:ds:si mode=x:bx action=x:dx -> handle=d:ax done=d:cx"},
    {"21/71/A0", "get volume information", dos_7, describe_volume, "root=s:ds:dx -> flags=x:bx"},
    {"21/71/A1", "close search", dos_7, close_search, "search=d:bx"},
    {"21/71/A6", "get file information by handle", dos_7, describe_handle, "handle=d:bx"},
    {"21/71/A7", "convert file time", dos_7, convert_time, "direction=d:bl", "Both forms are local time."},
    {"21/71/A8", "make short name", dos_7, make_short_name, "name=s:ds:si",
     "The name that it has or would get in the current directory."},
};

}  // namespace

extern constexpr Family long_name_services{"file", services};

}  // namespace dosix::dos
