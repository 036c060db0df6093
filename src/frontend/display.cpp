#include "frontend/display.hpp"

#include <fcntl.h>
#include <strings.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "frontend/png.hpp"
#include "frontend/screen_text.hpp"
#include "frontend/whole_write.hpp"

namespace dosix::frontend {

Result<int, std::string> find_display(Display display) {
    if (display == Display::none || display == Display::window) return -1;
    const bool has_terminal = isatty(STDOUT_FILENO) != 0;
    if (display == Display::automatic) {
        const char* kind = std::getenv("TERM");
        return has_terminal && (kind == nullptr || std::string_view(kind) != "dumb") ? STDOUT_FILENO : -1;
    }
    if (has_terminal) return STDOUT_FILENO;
    if (isatty(STDERR_FILENO) != 0) return STDERR_FILENO;
    const int controlling = open("/dev/tty", O_WRONLY | O_CLOEXEC);
    if (controlling < 0) return fail<std::string>("--display terminal: there is no terminal");
    return controlling;
}

std::string window_systems() {
    std::string names;
    for (const auto& [variable, name] : {std::pair{"DISPLAY", "x11"}, {"WAYLAND_DISPLAY", "wayland"}}) {
        const char* value = std::getenv(variable);
        if (value != nullptr && *value != '\0') names.append(names.empty() ? "" : ",").append(name);
    }
    return names;
}

Result<void, std::string> save_screen(const machine::Screen& screen, const CodePage& code_page,
                                      const std::string& path, int output) {
    const std::size_t dot = path.rfind('.');
    const bool is_picture = dot != std::string::npos && strcasecmp(&path[dot], ".png") == 0;
    const std::string bytes =
        is_picture ? png_of(screen.picture({})) : text_of_screen(screen.text(), code_page);
    constexpr mode_t for_everyone = 0666;
    const bool is_own = path != "-";
    const int file =
        is_own ? open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, for_everyone) : output;
    const bool is_written = file >= 0 && write_whole(file, bytes);
    const bool is_closed = !is_own || (file >= 0 && close(file) == 0);
    if (is_written && is_closed) return {};
    return fail<std::string>(std::strerror(errno));
}

}  // namespace dosix::frontend
