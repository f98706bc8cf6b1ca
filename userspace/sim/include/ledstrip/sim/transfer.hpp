// SPDX-License-Identifier: MIT
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace ledstrip::sim {

/// One SPI transfer as it appeared on the wire.
struct Transfer {
    std::vector<std::uint8_t> bytes;  ///< What left the controller.
    std::size_t requested_size = 0;   ///< More than bytes.size() only after an error.
    std::uint32_t clock_hz = 0;       ///< The true rate, whatever the controller reported.
    std::uint32_t requested_hz = 0;   ///< The rate that the sender asked for.
    std::chrono::nanoseconds start{}; ///< On CLOCK_MONOTONIC, as std::chrono::steady_clock is.
    std::chrono::nanoseconds end{};
    std::uint32_t pause_every = 0;    ///< The clock pauses after so many bytes; 0 for never.
    std::chrono::nanoseconds pause{}; ///< MOSI keeps its level during a pause.
    std::uint32_t dma_segments = 0;   ///< Pieces in which the buffer was mapped.
    std::uint32_t chip_select = 0;
    std::uint32_t mode = 0;   ///< SPI mode, 0 to 3.
    bool mosi_high = false;   ///< MOSI rests high before and after.
    bool overwritten = false; ///< The sender changed the buffer while it was on the wire.
    int error = 0;            ///< 0, or the errno with which it failed.

    [[nodiscard]] bool by_dma() const noexcept { return dma_segments != 0; }
};

} // namespace ledstrip::sim
