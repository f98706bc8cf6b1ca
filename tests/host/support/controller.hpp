// SPDX-License-Identifier: MIT
#pragma once

#include "pure.hpp"

#include <ledstrip/models/chip.hpp>

#include <cstdint>
#include <optional>

namespace ledstrip::test {

/// An SPI controller's clock.
struct Controller {
    std::uint32_t parent_hz = 0; ///< 0 for a controller that gives any rate exactly.
    std::uint32_t step = 1;      ///< The divider is a multiple of this.
    std::uint32_t max_hz = 50'000'000;
    bool pauses = false;

    /// The fastest rate that is not above the request.
    [[nodiscard]] std::uint32_t rate(std::uint32_t request_hz) const;
};

/// The driver's solver.
[[nodiscard]] std::optional<ledstrip_timing> solve(const ledstrip_pulses& pulses,
                                                   const Controller& controller,
                                                   unsigned max_bits = LEDSTRIP_MAX_SYMBOL_BITS);

/// How well these symbols fit at this rate, in exact arithmetic. Empty if a pulse does not, or a
/// rest is long enough to latch.
[[nodiscard]] std::optional<ledstrip_fit> fit_of(const ledstrip_pulses& pulses,
                                                 const ledstrip_symbols& symbols, std::uint32_t hz);

/// The best fit, found by trying all symbols with every divider. Needs a parent clock.
[[nodiscard]] std::optional<ledstrip_fit>
best_fit(const ledstrip_pulses& pulses, const Controller& controller, bool only_ending_at_rest);

[[nodiscard]] ledstrip_pulses driver_pulses(const models::Pulses& pulses);

} // namespace ledstrip::test
