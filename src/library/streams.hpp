#pragma once

#include "fs/host/descriptor.hpp"
#include "library/description.hpp"

namespace dosix::library {

/// A run's three descriptors: the caller's own, or files in memory.
class Streams {
public:
    /// The error is the cause.
    Result<void, std::string> open(const Command::Description& description);

    /// -1 for a stream that is not open.
    const std::array<int, 3>& descriptors() const { return descriptors_; }
    int descriptor(machine::Stream stream) const { return descriptors_[static_cast<u8>(stream)]; }
    /// All that was written to a stream in memory.
    std::string kept(machine::Stream stream) const;

private:
    std::array<int, 3> descriptors_{-1, -1, -1};
    std::array<fs::host::Descriptor, 3> in_memory_;
};

}  // namespace dosix::library
