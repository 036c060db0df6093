#pragma once

#include <string>
#include <string_view>

namespace dosix::fuzz {

/// A new folder in TMPDIR, which goes with the object. It is all that one input may change.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    std::string path(std::string_view name) const { return root_ + std::string(name); }

    // These make the folders on the way, and return the path.

    std::string write(std::string_view name, std::string_view contents) const;
    /// Unpacks a disk image: its size in four bytes, then lines of 32 bytes, each after its number in three.
    /// The rest is `filling`. So an input is mostly the structures, and mutations hit them.
    std::string write_image(std::string_view name, std::string_view packed, char filling) const;

private:
    std::string root_;
};

/// One of the programs and packed images that `make-seeds` has made for the targets.
const std::string& kit(const std::string& name);

constexpr char cpm_filling = '\xE5';

}  // namespace dosix::fuzz
