// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

/// Turns a fuzzer's bytes into choices. Once they run out, each choice is the lowest.
class Input final {
public:
    Input(const std::uint8_t* data, std::size_t size) : bytes_{data, size} {}

    /// Both ends included.
    std::uint32_t between(std::uint32_t min, std::uint32_t max) {
        const std::uint64_t choices = std::uint64_t{max} - min + 1;
        std::uint64_t number = 0;
        for (std::uint64_t reach = 1; reach < choices && !bytes_.empty(); reach <<= 8) {
            number = number << 8 | bytes_.front();
            bytes_ = bytes_.subspan(1);
        }
        return static_cast<std::uint32_t>(min + number % choices);
    }

    /// Up to `max`, with each order of magnitude as likely as the next.
    std::uint32_t of_any_size(std::uint32_t max) {
        const auto number = between(0, max);
        return number >> between(0, 23);
    }

    bool flag() { return between(0, 1) == 1; }

    const auto& one_of(const auto& choices) { return choices[between(0, choices.size() - 1)]; }

    /// Overwrites the start of `bytes` with what is left.
    void pour_into(std::span<std::uint8_t> bytes) const {
        std::copy_n(bytes_.begin(), std::min(bytes.size(), bytes_.size()), bytes.begin());
    }

private:
    std::span<const std::uint8_t> bytes_;
};
