// SPDX-License-Identifier: MIT
#include "controller.hpp"

#include <algorithm>

namespace ledstrip::test {
namespace {

constexpr std::uint64_t ns_per_second = 1'000'000'000;

bool lasts_at_least(unsigned bits, std::uint32_t hz, std::uint64_t ns) {
    return bits * ns_per_second >= ns * hz;
}

bool lasts_at_most(unsigned bits, std::uint32_t hz, std::uint64_t ns) {
    return bits * ns_per_second <= ns * hz;
}

} // namespace

std::uint32_t Controller::rate(std::uint32_t request_hz) const {
    if (parent_hz == 0 || request_hz == 0) {
        return request_hz;
    }
    const std::uint64_t hz_per_step = std::uint64_t{request_hz} * step;
    const auto steps = (parent_hz + hz_per_step - 1) / hz_per_step;
    return static_cast<std::uint32_t>(parent_hz / (steps * step));
}

std::optional<ledstrip_timing> solve(const ledstrip_pulses& pulses, const Controller& controller,
                                     unsigned max_bits) {
    auto context = controller;
    const auto rate = [](void* self, u32 hz) { return static_cast<Controller*>(self)->rate(hz); };
    const ledstrip_clock clock{rate, &context, controller.max_hz, controller.pauses};
    ledstrip_timing timing{};
    if (ledstrip_timing_solve(&pulses, &clock, max_bits, &timing) != 0) {
        return std::nullopt;
    }
    return timing;
}

std::optional<ledstrip_fit> fit_of(const ledstrip_pulses& pulses, const ledstrip_symbols& symbols,
                                   std::uint32_t hz) {
    auto fit = LEDSTRIP_FIT_ALL;
    for (const auto value : {0, 1}) {
        const unsigned high = symbols.high[value];
        const unsigned low = symbols.bits - high;
        if (!lasts_at_least(high, hz, pulses.high[value].min) ||
            !lasts_at_most(high, hz, pulses.high[value].max) ||
            !lasts_at_most(low, hz, LEDSTRIP_MAX_PULSE_NS)) {
            return std::nullopt;
        }
        if (!lasts_at_least(low, hz, pulses.low[value].min)) {
            fit = LEDSTRIP_FIT_SHORT_RESTS;
        } else if (!lasts_at_most(low, hz, pulses.low[value].max)) {
            fit = std::min(fit, LEDSTRIP_FIT_LONG_RESTS);
        }
    }
    return fit;
}

std::optional<ledstrip_fit> best_fit(const ledstrip_pulses& pulses, const Controller& controller,
                                     bool only_ending_at_rest) {
    std::optional<ledstrip_fit> best;
    for (auto divider = controller.step;; divider += controller.step) {
        const auto hz = controller.parent_hz / divider;
        if (!lasts_at_most(1, hz, pulses.high[0].max)) {
            return best;
        }
        // A whole number of Hz must be able to ask for it within the ceiling.
        if (std::uint64_t{controller.max_hz} * divider < controller.parent_hz) {
            continue;
        }
        for (u8 bits = 4; bits <= 8; bits += only_ending_at_rest ? 4 : 1) {
            for (u8 one = 2; one < bits; ++one) {
                for (u8 zero = 1; zero < one; ++zero) {
                    best = std::max(best, fit_of(pulses, {bits, {zero, one}}, hz));
                }
            }
        }
    }
}

ledstrip_pulses driver_pulses(const models::Pulses& pulses) {
    const auto window = [](const models::Window& from) {
        return ledstrip_window{from.min, std::min<u32>(from.max, LEDSTRIP_MAX_PULSE_NS)};
    };
    return {{window(pulses.t0h), window(pulses.t1h)}, {window(pulses.t0l), window(pulses.t1l)}};
}

} // namespace ledstrip::test
