// SPDX-License-Identifier: MIT
#pragma once

#include "frames.hpp"

#include <ledstrip/models/chain.hpp>
#include <ledstrip/sim/transfer.hpp>

#include <span>
#include <string_view>
#include <vector>

namespace ledstrip::test {

/// A chain of model chips that listens to the simulator and fails the test on a bad wire.
///
///     Leds{"apa102", 20}   Leds{"ws2812b", 60, {.order = "rgb", .inverted = true}}
class Leds final {
public:
    Leds(std::string_view chip, std::size_t length, const models::ChainOptions& options = {})
        : chain_{chip, length, options} {}

    void feed(std::span<const sim::Transfer> transfers);
    /// Leaves violations in chain() instead of failing the test.
    void tolerate_faults(bool tolerate = true) { tolerant_ = tolerate; }

    [[nodiscard]] Levels shown() const;
    /// The pictures latched since the last call.
    [[nodiscard]] std::vector<Levels> take_frames();
    /// For gains, times, pulse widths and violations.
    [[nodiscard]] models::Chain& chain() { return chain_; }

private:
    [[nodiscard]] Levels flatten(const std::vector<models::Led>& leds) const;

    models::Chain chain_;
    bool tolerant_ = false;
};

} // namespace ledstrip::test
