#include "library/streams.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/mman.h>

#include <cstring>

#include "frontend/whole_write.hpp"

namespace dosix::library {
namespace {

using fs::host::Descriptor;

constexpr std::array stream_names = {"stdin", "stdout", "stderr"};

/// It can only be added to, or a guest could seek and make it far larger than its limit on output.
Descriptor file_in_memory(const char* name, std::string_view contents) {
    Descriptor file{memfd_create(name, MFD_CLOEXEC)};
    const bool is_ready = file && fcntl(file.get(), F_SETFL, O_APPEND) == 0 &&
                          frontend::write_whole(file.get(), contents) && lseek(file.get(), 0, SEEK_SET) == 0;
    return is_ready ? std::move(file) : Descriptor{};
}

bool is_open(int descriptor) {
    return fcntl(descriptor, F_GETFD) != -1;
}

}  // namespace

Result<void, std::string> Streams::open(const Command::Description& description) {
    for (std::size_t i = 0; i < descriptors_.size(); ++i) {
        const std::optional<int>& given = description.descriptors[i];
        if (!given || is_open(*given)) continue;
        if (!description.owns_process || *given != static_cast<int>(i))
            return fail(fmt::format("descriptor {}, for {}, is not open", *given, stream_names[i]));
        // Otherwise a file that the guest opens would take the closed stream's number, and get its output.
        ::open("/dev/null", O_RDONLY);
    }
    for (std::size_t i = 0; i < descriptors_.size(); ++i) {
        const std::optional<int>& given = description.descriptors[i];
        if (!given) {
            const bool is_input = static_cast<machine::Stream>(i) == machine::Stream::input;
            in_memory_[i] =
                file_in_memory(stream_names[i], is_input ? std::string_view(description.input) : "");
            if (!in_memory_[i])
                return fail(
                    fmt::format("cannot keep {} in memory: {}", stream_names[i], std::strerror(errno)));
        }
        descriptors_[i] = given.value_or(in_memory_[i].get());
    }
    return {};
}

std::string Streams::kept(machine::Stream stream) const {
    const Descriptor& file = in_memory_[static_cast<u8>(stream)];
    if (!file) return {};
    std::string bytes(std::max<off_t>(lseek(file.get(), 0, SEEK_END), 0), '\0');
    std::size_t done = 0;
    while (done < bytes.size()) {
        const ssize_t count = pread(file.get(), &bytes[done], bytes.size() - done, static_cast<off_t>(done));
        if (count <= 0) break;
        done += count;
    }
    bytes.resize(done);
    return bytes;
}

}  // namespace dosix::library
