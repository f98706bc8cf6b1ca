// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace ledstrip::bench {

/// A bound that a figure has to keep.
struct Target {
    enum class Kind { none, at_least, at_most };
    Kind kind = Kind::none;
    double bound = 0;
};

[[nodiscard]] constexpr Target at_least(double bound) {
    return {Target::Kind::at_least, bound};
}

[[nodiscard]] constexpr Target at_most(double bound) {
    return {Target::Kind::at_most, bound};
}

/// How to write a figure.
struct Unit {
    const char* suffix;
    int decimals;
};

inline constexpr Unit count{"", 0};
inline constexpr Unit per_second{" frames/s", 1};
inline constexpr Unit percent{"%", 2};
inline constexpr Unit times{"x", 2};
inline constexpr Unit microseconds{" us", 1};
inline constexpr Unit milliseconds{" ms", 2};
inline constexpr Unit bytes{" bytes", 0};

/// Prints figures as Markdown tables, and keeps score of the targets.
class Report final {
public:
    static void section(const std::string& title);
    void row(const std::string& name, double value, Unit unit, Target target = {});
    /// Prints the score. Gives whether every target was met.
    [[nodiscard]] bool finish() const;

private:
    int met_ = 0;
    int missed_ = 0;
};

} // namespace ledstrip::bench
