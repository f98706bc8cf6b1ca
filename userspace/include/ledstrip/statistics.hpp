// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/export.hpp>

#include <cstdint>
#include <filesystem>
#include <memory>

namespace ledstrip {

namespace detail {
class Attributes;
}

/// A strip's counters in sysfs. Every call reads the present value.
class LEDSTRIP_API Statistics final {
public:
    /// Finds the counters of a device file without opening it.
    explicit Statistics(const std::filesystem::path& path);

    Statistics(const Statistics&) = delete;
    Statistics& operator=(const Statistics&) = delete;
    Statistics(Statistics&& other) noexcept;
    Statistics& operator=(Statistics&& other) noexcept;
    ~Statistics();

    /// Frames that left the controller.
    [[nodiscard]] std::uint64_t frames_sent() const;
    /// Transfers that failed.
    [[nodiscard]] std::uint64_t errors() const;
    /// Frames that ran long on the wire.
    [[nodiscard]] std::uint64_t late_frames() const;
    /// Frames that the power limit scaled down.
    [[nodiscard]] std::uint64_t frames_limited() const;
    /// Estimated current of the frame being shown.
    [[nodiscard]] std::uint64_t current_ma() const;

private:
    friend class Strip;
    explicit Statistics(std::unique_ptr<detail::Attributes> attributes);

    std::unique_ptr<detail::Attributes> attributes_;
};

} // namespace ledstrip
