// SPDX-License-Identifier: MIT
#include "meter.hpp"

#include <linux/perf_event.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <string>
#include <system_error>

namespace ledstrip::bench {
namespace {

sim::Descriptor open_counter() {
    perf_event_attr event{};
    event.type = PERF_TYPE_HARDWARE;
    event.size = sizeof(event);
    event.config = PERF_COUNT_HW_INSTRUCTIONS;
    constexpr int every_process = -1;
    const long fd = ::syscall(SYS_perf_event_open, &event, every_process, 0, -1, 0);
    if (fd < 0) {
        throw std::system_error{errno, std::generic_category(),
                                "cannot count instructions: run this through `make bench`"};
    }
    return sim::Descriptor{static_cast<int>(fd)};
}

double instructions() {
    static const sim::Descriptor counter = open_counter();
    std::uint64_t count = 0;
    if (::read(counter.fd(), &count, sizeof(count)) != sizeof(count)) {
        throw std::system_error{errno, std::generic_category(), "cannot read the counter"};
    }
    return static_cast<double>(count);
}

void spin(std::uint64_t rounds) {
    for (; rounds > 0; --rounds) {
        asm volatile("");
    }
}

} // namespace

std::chrono::nanoseconds now() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

Cost measure(const std::function<void()>& frame, int frames) {
    constexpr int warm_up = 4;
    static_cast<void>(instructions());
    for (int i = 0; i < warm_up; ++i) {
        frame();
    }

    const auto start = now();
    const double before = instructions();
    for (int i = 0; i < frames; ++i) {
        frame();
    }
    const std::chrono::duration<double> time = now() - start;
    return {.fps = frames / time.count(), .instructions = (instructions() - before) / frames};
}

void compute_for(Microseconds time) {
    static const Microseconds round = [] {
        constexpr std::uint64_t rounds = 1'000'000;
        const auto start = now();
        spin(rounds);
        return Microseconds{now() - start} / rounds;
    }();
    spin(static_cast<std::uint64_t>(time / round));
}

double memory_in_use() {
    std::ofstream{"/proc/sys/vm/stat_refresh"} << 1;

    double pages = 0;
    std::ifstream zones{"/proc/zoneinfo"};
    zones.exceptions(std::ios::badbit);
    for (std::string word; zones >> word;) {
        // "count:" is a CPU's own cache of free pages.
        if (word == "managed" || word == "free" || word == "count:") {
            double number = 0;
            zones >> number;
            pages += word == "managed" ? number : -number;
        }
    }
    return pages * static_cast<double>(::sysconf(_SC_PAGESIZE));
}

} // namespace ledstrip::bench
