// SPDX-License-Identifier: MIT
#pragma once

#include "file.hpp"

#include <cstdint>
#include <span>

namespace ledstrip::test {

[[nodiscard]] std::size_t page_size();

/// Anonymous memory.
class Pages {
public:
    explicit Pages(std::size_t size);
    Pages(Pages&&) = delete;
    Pages& operator=(Pages&&) = delete;
    Pages(const Pages&) = delete;
    Pages& operator=(const Pages&) = delete;
    ~Pages();

    [[nodiscard]] std::span<std::uint8_t> bytes() const { return bytes_; }

private:
    std::span<std::uint8_t> bytes_;
};

/// Zeroed bytes, right after which any access faults.
class GuardedBuffer final {
public:
    explicit GuardedBuffer(std::size_t size);

    [[nodiscard]] std::uint8_t* data() const { return data_; }

private:
    Pages pages_;
    std::uint8_t* data_;
};

/// A page on which every access in this process sleeps until supply(), as on a dead file server.
class StallingPage final {
public:
    StallingPage();

    [[nodiscard]] std::uint8_t* data() const { return page_.bytes().data(); }
    /// Whether some thread comes to sleep on it.
    [[nodiscard]] bool stalls_somebody() const;
    /// Fills it with these bytes and zeros, and lets the sleepers go on.
    void supply(const Bytes& bytes) const;

private:
    Pages page_;
    File faults_;
};

} // namespace ledstrip::test
