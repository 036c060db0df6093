#pragma once

#include <string_view>

#include "base/types.hpp"

namespace dosix::fuzz {

/// The fuzzer's bytes. A target takes its choices from the front, and the rest is its subject.
class Input {
public:
    explicit Input(std::string_view bytes) : rest_(bytes) {}

    /// Past the end, the bytes are 0.
    template <class T>
    T take() {
        T value{};
        rest_.remove_prefix(rest_.copy(reinterpret_cast<char*>(&value), sizeof value));
        return value;
    }

    template <class T, std::size_t Count>
    T pick(const T (&choices)[Count]) {
        return choices[take<u8>() % Count];
    }

    std::string_view rest() const { return rest_; }

private:
    std::string_view rest_;
};

/// A broken promise is a find, as a crash is.
void require(bool is_kept, std::string_view promise);

void batch(Input input);
void cmd(Input input);
void cpm(Input input);
void exe(Input input);
void fat(Input input);
void gdb(Input input);
void iso(Input input);
void jit(Input input);
void keys(Input input);
void services(Input input);
void terminal(Input input);

}  // namespace dosix::fuzz
