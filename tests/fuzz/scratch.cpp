#include "fuzz/scratch.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "fuzz/fuzz.hpp"

namespace dosix::fuzz {

Scratch::Scratch() : root_(std::filesystem::temp_directory_path() / "dosix-fuzz-XXXXXX") {
    require(mkdtemp(root_.data()) != nullptr, "a scratch folder can be made");
    root_ += '/';
}

Scratch::~Scratch() {
    std::error_code error;
    std::filesystem::remove_all(root_, error);
    require(!error, "the scratch folder can be removed");
}

std::string Scratch::write(std::string_view name, std::string_view contents) const {
    const std::filesystem::path file = path(name);
    std::filesystem::create_directories(file.parent_path());
    std::ofstream stream(file, std::ios::binary);
    require((stream << contents).flush().good(), "a scratch file can be written");
    return file;
}

std::string Scratch::write_image(std::string_view name, std::string_view packed, char filling) const {
    struct Line {
        u8 number[3];
        char bytes[32];
    };
    // Zeros cost nothing, and FAT32 needs many.
    const u32 limit = filling == 0 ? 64 << 20 : 2 << 20;
    Input input(packed);
    const u32 size = input.take<u32>() % limit;
    std::string image = write(name, std::string(filling == 0 ? 0 : size, filling));
    const int file = open(image.c_str(), O_WRONLY | O_CLOEXEC);
    bool is_written = ftruncate(file, size) == 0;
    while (!input.rest().empty()) {
        const auto [number, bytes] = input.take<Line>();
        const u32 offset = (number[0] | number[1] << 8 | number[2] << 16) * sizeof bytes;
        if (offset + sizeof bytes <= size) is_written &= pwrite(file, bytes, sizeof bytes, offset) > 0;
    }
    require(close(file) == 0 && is_written, "an image can be written");
    return image;
}

const std::string& kit(const std::string& name) {
    static std::map<std::string, std::string> files;
    const auto [file, is_new] = files.try_emplace(name);
    if (is_new) {
        std::ifstream stream(DOSIX_FUZZ_KIT "/" + name, std::ios::binary);
        file->second.assign(std::istreambuf_iterator<char>(stream), {});
        require(!file->second.empty(), "make-seeds has made " + name);
    }
    return file->second;
}

}  // namespace dosix::fuzz
