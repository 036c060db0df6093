#pragma once

#include <unistd.h>

#include <cerrno>
#include <string_view>

namespace dosix::frontend {

/// Takes as long as it has to. After a failure, errno has the cause.
inline bool write_whole(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
        if (count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

}  // namespace dosix::frontend
