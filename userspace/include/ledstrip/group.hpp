// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/export.hpp>
#include <ledstrip/strip.hpp>
#include <ledstrip/timeout.hpp>

#include <cstddef>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <span>
#include <vector>

namespace ledstrip {

/// Strips that are flushed as one: all are encoded first, then all are started.
///
/// A group owns its members. To have a strip in two groups, open it twice.
class LEDSTRIP_API Group final {
public:
    static constexpr std::size_t max_size = 64;

    /// @throws std::invalid_argument unless there are 1 to max_size different strips.
    explicit Group(std::vector<Strip> strips);
    Group(std::initializer_list<std::filesystem::path> paths);

    Group(const Group&) = delete;
    Group& operator=(const Group&) = delete;
    Group(Group&& other) noexcept;
    Group& operator=(Group&& other) noexcept;
    ~Group();

    /// The members, in the order given. After replacing one, flush() before you wait().
    [[nodiscard]] std::span<Strip> strips() &;
    [[nodiscard]] std::span<const Strip> strips() const&;
    void strips() const&& = delete;
    /// @throws std::out_of_range
    [[nodiscard]] Strip& operator[](std::size_t position) &;
    [[nodiscard]] std::size_t size() const;

    /// Takes a snapshot of each member's frame memory, and starts them all once their earlier
    /// frames have left. If it throws, the text names the member at fault.
    void flush();

    /// Waits until the last flush() has latched on every member; returns at once before the first,
    /// or if it threw. A member that fails does not cut the wait for the others short.
    void wait() const;
    /// The same, but returns false once `timeout` has passed. Zero or less only looks.
    [[nodiscard]] bool wait_for(Timeout timeout) const;

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace ledstrip
