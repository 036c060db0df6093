#include "shell/programs.hpp"
#include <fmt/core.h>
#include "base/text.hpp"
#include "dos/dos.hpp"
#include "machine/video/display.hpp"
#include "shell/extensions.hpp"
#include "shell/files.hpp"

namespace dosix::shell {
namespace {

namespace exit_status = machine::exit_status;

std::optional<std::string> find_as(Dos& dos, const std::string& name) {
    const auto path = dos.paths.exact(name, dos::Error::file_not_found);
    if (!path || path->device || path->names.empty() || !is_program_extension(path->names.back().extension()))
        return std::nullopt;
    const auto entry = path->volume->find(path->names);
    if (!entry || entry->is_folder()) return std::nullopt;
    return path->text();
}

std::optional<std::string> find_with_any_extension(Dos& dos, const std::string& name) {
    if (is_among('.', name_part(dos, name))) return find_as(dos, name);
    for (const std::string_view extension : program_extensions(dos.settings.dialect)) {
        if (auto path = find_as(dos, fmt::format("{}.{}", name, extension))) return path;
    }
    return std::nullopt;
}

Failure cannot_run(const dos::LoadError& error, std::string_view path) {
    return Failure::with_status(exit_status::cannot_run,
                                error.error == dos::Error::not_enough_memory
                                    ? "Program too big to fit in memory"
                                    : fmt::format("Cannot execute {}: {}", path, error.cause));
}

/// The host has to see the screen both in use and given up, however briefly the program had it.
void go_back_to_scrolling(machine::Machine& machine) {
    if (!machine.display().is_in_use()) return;
    machine.console().flush();
    machine.display().start_scrolling();
    machine.console().flush();
}

}  // namespace

bool is_program_extension(std::string_view extension) {
    constexpr Extensions extensions = program_extensions(dos::Dialect::ms_dos);
    return std::ranges::find(extensions, extension) != extensions.end();
}

std::vector<std::string> program_folders(const Interpreter& shell) {
    const std::string path = shell.environment.get("PATH").value_or("");
    std::vector<std::string> folders;
    for (std::string_view rest = path; !rest.empty();) {
        if (const std::string_view folder = trim(take_until(rest, ';'), blanks); !folder.empty())
            folders.emplace_back(folder);
    }
    if (is_dos_plus(shell.dos)) folders.emplace_back(system_drive);
    folders.push_back(folder_part(shell.dos, shell.installation.comspec));
    return folders;
}

Attempt<std::string> find_program(const Interpreter& shell, std::string_view name) {
    if (auto path = find_with_any_extension(shell.dos, std::string(name))) return *path;
    if (folder_part(shell.dos, name).empty()) {
        for (const std::string& folder : program_folders(shell)) {
            if (auto path = find_with_any_extension(shell.dos, join(shell.dos, folder, name))) return *path;
        }
    }
    // A stray character may be invisible in the user's editor.
    const Failure failure = Failure::with_status(exit_status::not_found, "Bad command or file name");
    const bool is_plain = std::ranges::all_of(name, [](u8 byte) { return byte > ' ' && byte <= '~'; });
    return fail(is_plain ? failure : failure.about(name));
}

bool is_batch_file(Dos& dos, std::string_view path) {
    if (path.ends_with(".COM") || path.ends_with(".EXE") || path.ends_with(".CMD")) return false;
    constexpr std::size_t sample_size = 512;
    const std::string start =
        File::open(dos, path).and_then([](const File& file) { return file.read(sample_size); }).value_or("");
    if (path.ends_with(".BAT")) return !start.starts_with("MZ") || !is_among('\0', start);
    return ascii_upper(skip(start, "\xEF\xBB\xBF \t\r\n")).starts_with("@ECHO ");
}

Attempt<> run_program(Interpreter& shell, const std::string& path, std::string_view tail) {
    Dos& dos = shell.dos;
    if (tail.size() > dos::Launch::longest_tail) {
        return fail(
            Failure::fatal(exit_status::failed,
                           fmt::format("Line too long: the arguments of {} take {} characters and DOS allows "
                                       "{}; try a response file",
                                       name_part(shell.dos, path), tail.size(), dos::Launch::longest_tail)));
    }
    dos::Launch launch{.path = path};
    launch.environment = TRY(shell.environment.block());
    launch.set_arguments(tail, dos.country);
    const auto child = dos.loader.load(launch);
    if (!child) return fail(cannot_run(child.error(), path));

    if (dos.machine.display().is_graphics()) dos.machine.display().use();
    const dos::Ending ending = dos.processes.run(*child);
    if (!shell.began_on_screen) go_back_to_scrolling(dos.machine);
    shell.error_level = ending.code;
    shell.status = ending.exit_status();
    if (ending.host_status == exit_status::interrupted) return fail(Failure::interruption());
    return {};
}

}  // namespace dosix::shell
