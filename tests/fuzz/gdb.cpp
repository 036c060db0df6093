// What a gdb might send, over a socket in the scratch folder, to a program that goes into protected mode.

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <thread>

#include "base/text.hpp"
#include "frontend/gdb/connection.hpp"
#include "fuzz/pc.hpp"

namespace dosix::fuzz {
namespace {

/// Mutation would never get a checksum right, so each line is framed, unless it starts with `!`.
std::string packets_of(std::string_view text) {
    std::string packets;
    while (!text.empty()) {
        const std::string_view line = take_until(text, '\n');
        packets += line.starts_with('!') ? std::string(line.substr(1)) : frontend::gdb::framed(line);
    }
    return packets;
}

/// Connects, says it all, and leaves the answers to be read.
int send_to(const std::string& path, std::string_view bytes) {
    sockaddr_un address{AF_UNIX, {}};
    path.copy(address.sun_path, sizeof address.sun_path - 1);
    const int peer = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(connect(peer, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0 &&
                send(peer, bytes.data(), bytes.size(), MSG_DONTWAIT) >= 0 && shutdown(peer, SHUT_WR) == 0,
            "the stub takes a connection");
    return peer;
}

}  // namespace

void gdb(Input input) {
    Pc pc(input);
    pc.run.program = "DEBUGGEE.COM";
    pc.console.patience = 200 * machine::millisecond;
    pc.scratch.write("c/debuggee.com", kit("debuggee"));

    frontend::gdb::Connection connection;
    require(connection.listen(pc.scratch.path("socket")).has_value(), "the stub listens");
    const int peer = send_to(pc.scratch.path("socket"), packets_of(input.rest()));
    std::thread reader([peer] {
        for (std::array<char, 4096> answer; read(peer, answer.data(), answer.size()) > 0;) continue;
    });
    pc.execute({.console = pc.console, .gdb = &connection});
    connection.close();
    reader.join();
    close(peer);
}

}  // namespace dosix::fuzz
