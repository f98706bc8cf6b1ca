// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/sim/descriptor.hpp>

#include <chrono>
#include <cstdint>
#include <functional>

namespace ledstrip::bench {

using Microseconds = std::chrono::duration<double, std::micro>;

/// The clock that the simulator stamps transfers with.
[[nodiscard]] std::chrono::nanoseconds now();

/// What one frame takes in a steady stream of them.
struct Cost {
    double fps = 0;
    double instructions = 0; ///< Of the whole guest: program, kernel, interrupts and idle loop.
};

/// Calls `frame` until the queue is full and `frames` times more, and measures the latter.
[[nodiscard]] Cost measure(const std::function<void()>& frame, int frames = 64);

/// Keeps the CPU busy for `time`, without a system call or a look at the clock.
void compute_for(Microseconds time);

/// Bytes of memory that are not free, all caches of free pages counted as free.
[[nodiscard]] double memory_in_use();

} // namespace ledstrip::bench
