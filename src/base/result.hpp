#pragma once

#include <tl/expected.hpp>

#include <utility>

namespace dosix {

template <class T, class Error>
using Result = tl::expected<T, Error>;

template <class Error>
constexpr auto fail(Error error) {
    return tl::make_unexpected(std::move(error));
}

}  // namespace dosix

/// Yields the value of a Result, or returns its error from the enclosing function. Keep it out of a braced
/// initialiser: Clang does not destroy the members before it.
#define TRY(...)                                                      \
    ({                                                                \
        auto tried_ = (__VA_ARGS__);                                  \
        if (!tried_) return ::dosix::fail(std::move(tried_.error())); \
        ::dosix::detail::take_value(std::move(tried_));               \
    })

namespace dosix::detail {

template <class T, class Error>
T take_value([[maybe_unused]] Result<T, Error>&& result) {
    if constexpr (!std::is_void_v<T>) return std::move(*result);
}

}  // namespace dosix::detail
