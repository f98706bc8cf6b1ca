// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstdint>
#include <span>

namespace ledstrip::models {

/// One SPI transfer, as it leaves the controller's pins.
struct Transfer {
    std::span<const std::uint8_t> bytes{};
    std::uint32_t clock_hz = 0; ///< The true rate.
    /// A start before Chain::now() means "at once", and an end before the start "when the bits
    /// are out". So both may be left out.
    std::chrono::nanoseconds start{};
    std::chrono::nanoseconds end{};
    std::uint32_t pause_every = 0;    ///< The clock pauses after so many bytes; 0 for never.
    std::chrono::nanoseconds pause{}; ///< MOSI keeps its level during a pause.
    std::uint32_t mode = 0;           ///< SPI mode, 0 to 3.
    bool mosi_high = false;           ///< MOSI rests high before and after.

    /// A view of any record that has these members, such as the simulator's.
    template <typename Record>
    [[nodiscard]] static Transfer of(const Record& record) {
        return {record.bytes,       record.clock_hz, record.start, record.end,
                record.pause_every, record.pause,    record.mode,  record.mosi_high};
    }
};

} // namespace ledstrip::models
