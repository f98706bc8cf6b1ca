// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace ledstrip::detail {

/// What was being done when a call failed: the same errno has a different cure in each.
enum class Doing { open, query, map, flush, wait, find_sysfs, read_sysfs, write_sysfs, discover };

/// Throws a std::system_error whose text is `text` and nothing more.
[[noreturn]] void fail(int error, const std::string& text);

/// Throws the exception for `error`, naming `subject`, the cause and the cure.
[[noreturn]] void fail(int error, Doing doing, std::string_view subject);

/// The state behind a move-only object.
template <typename T>
T& alive(const std::unique_ptr<T>& state) {
    if (!state) {
        throw std::logic_error{"ledstrip: use of an object that was moved from"};
    }
    return *state;
}

} // namespace ledstrip::detail
