#include "library/launch.hpp"

#include <fcntl.h>
#include <sys/eventfd.h>

#include <clocale>
#include <cstring>

#include "app/confinement.hpp"
#include "base/utf8.hpp"
#include "frontend/gdb/connection.hpp"
#include "frontend/port_targets.hpp"
#include "frontend/screen_text.hpp"
#include "frontend/user_console.hpp"
#include "frontend/whole_write.hpp"
#include "library/request.hpp"
#include "library/streams.hpp"

namespace dosix::library {
namespace {

using app::refuse;
using fs::host::Descriptor;
using machine::Outcome;
using machine::Stream;
namespace exit_status = machine::exit_status;

/// The caller's locale must not change how this thread reads numbers and letters.
class PlainLocale {
public:
    PlainLocale() : plain_(newlocale(LC_ALL_MASK, "C", nullptr)), previous_(uselocale(plain_)) {}
    PlainLocale(const PlainLocale&) = delete;
    PlainLocale& operator=(const PlainLocale&) = delete;
    ~PlainLocale() {
        uselocale(previous_);
        if (plain_ != nullptr) freelocale(plain_);
    }

private:
    locale_t plain_;
    locale_t previous_;
};

/// Each line is written at once, so that the file is whole however the run ends.
Result<std::function<void(std::string_view)>, Outcome> open_trace_file(const std::string& path) {
    constexpr mode_t for_everyone = 0666;
    const auto failure = [path] {
        return Outcome{exit_status::failed, fmt::format("--trace-file {}: {}", path, std::strerror(errno))};
    };
    Descriptor opened{open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, for_everyone)};
    if (!opened) return fail(failure());
    return [file = std::make_shared<Descriptor>(std::move(opened)), failure](std::string_view line) {
        if (!frontend::write_whole(file->get(), printable(line) + '\n')) throw machine::Abort{failure()};
    };
}

class Launch {
public:
    explicit Launch(const Command::Description& description) : description_(description) {}

    Report::Contents carry_out() && {
        if (const auto started = start_or_refuse(); !started) {
            report_.outcome = started.error();
            say(report_.outcome.message);
        }
        report_.output = streams_.kept(Stream::output);
        report_.errors = streams_.kept(Stream::error);
        return std::move(report_);
    }

private:
    void say(std::string_view message) const {
        frontend::write_whole(streams_.descriptor(Stream::error), "dosix: " + printable(message) + '\n');
    }

    Result<void, Outcome> start_or_refuse() try {
        if (const auto opened = streams_.open(description_); !opened)
            return refuse(exit_status::failed, "{}", opened.error());
        const app::Request request = TRY(request_of(description_));
        if (const auto* run = std::get_if<app::Run>(&request)) return execute(*run);
        if (frontend::write_whole(streams_.descriptor(Stream::output), std::get<app::Answer>(request).text))
            return {};
        return refuse(exit_status::failed, "cannot write to stdout");
    } catch (const std::exception& error) {
        return refuse(exit_status::failed, "{}", error.what());
    } catch (const machine::Abort& abort) {
        return fail(abort.outcome);
    }

    Result<void, Outcome> execute(const app::Run& run) {
        const bool can_stop = description_.stop.stop_possible();
        const Descriptor stop{can_stop ? eventfd(0, EFD_CLOEXEC) : -1};
        if (can_stop && !stop) return refuse(exit_status::failed, "eventfd: {}", std::strerror(errno));
        const std::stop_callback on_stop(description_.stop, [&stop] { eventfd_write(stop.get(), 1); });
        if (description_.stop.stop_requested()) return fail(frontend::StreamConsole::stopped());

        const auto display = frontend::find_display(run.display);
        if (!display) return refuse(exit_status::failed, "{}", display.error());
        frontend::UserConsole console(
            {streams_.descriptors(), run.unix_text, description_.owns_process, stop.get()},
            {*display, run.script, run.screen_file.has_value() || description_.keeps_screen,
             run.display == frontend::Display::automatic});
        if (run.display == frontend::Display::window) {
            if (const auto opened = console.keep_window_open(); !opened)
                return refuse(exit_status::failed, "--display window: {}", opened.error());
        }
        if (run.most_output) console.limit_output(*run.most_output);
        frontend::PortTargets targets;
        const auto peers = targets.open(run.printers, run.serial_lines, console);
        if (!peers) return refuse(exit_status::failed, "{}", peers.error());

        app::Host host{console, *peers, &console.disk_changer()};
        host.output = streams_.descriptor(Stream::output);
        host.on_end = [this](const Outcome& outcome, machine::Machine& machine) { keep(outcome, machine); };
        if (description_.owns_process)
            host.on_drives_known = [&run](std::span<const app::DriveGrant> drives) { confine(run, drives); };
        frontend::gdb::Connection gdb;
        if (run.gdb_socket) {
            if (const auto listening = gdb.listen(*run.gdb_socket); !listening)
                return refuse(exit_status::failed, "--gdb {}: {}", *run.gdb_socket, listening.error());
            say("waiting for gdb: target remote " + *run.gdb_socket);
            host.gdb = &gdb;
        }
        if (run.trace_file) host.trace_sink = TRY(open_trace_file(*run.trace_file));
        report_.outcome.status = app::execute(run, host);
        return {};
    }

    void keep(const Outcome& outcome, machine::Machine& machine) {
        report_.outcome = outcome;
        if (!description_.keeps_screen) return;
        report_.screen = frontend::text_of_screen(machine.screen().text(), machine.console().code_page());
        report_.picture = machine.screen().picture({});
    }

    const Command::Description& description_;
    Streams streams_;
    Report::Contents report_;
};

}  // namespace

Report::Contents launch(const Command::Description& description) {
    const PlainLocale locale;
    // A closed pipe must not end a process that has other work.
    std::optional<frontend::HostSignals> write_signals;
    if (!description.owns_process) write_signals.emplace();
    return Launch(description).carry_out();
}

}  // namespace dosix::library
