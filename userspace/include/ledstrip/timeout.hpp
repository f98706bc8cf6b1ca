// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>

namespace ledstrip {

/// How long to wait: any std::chrono duration. One below zero counts as zero, and one too long
/// for nanoseconds, such as seconds::max(), as the longest.
class Timeout final {
public:
    template <typename Rep, typename Period>
    constexpr Timeout(std::chrono::duration<Rep, Period> time) {
        constexpr std::chrono::duration<double> longest = std::chrono::years{290};
        if (time >= longest) {
            value_ = std::chrono::nanoseconds::max();
        } else if (time > time.zero()) {
            value_ = std::chrono::ceil<std::chrono::nanoseconds>(time);
        }
    }

    [[nodiscard]] constexpr std::chrono::nanoseconds value() const noexcept { return value_; }

private:
    std::chrono::nanoseconds value_{};
};

} // namespace ledstrip
