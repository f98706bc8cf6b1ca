// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/timeout.hpp>

#include <algorithm>
#include <chrono>

namespace ledstrip::detail {

/// A timeout that several waits share. Safe for any value, nanoseconds::max() included.
class Deadline final {
public:
    explicit Deadline(Timeout timeout) : timeout_{timeout.value()} {}

    [[nodiscard]] std::chrono::nanoseconds left() const {
        const std::chrono::nanoseconds spent = std::chrono::steady_clock::now() - start_;
        return timeout_ - std::min(spent, timeout_);
    }

private:
    std::chrono::nanoseconds timeout_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

} // namespace ledstrip::detail
