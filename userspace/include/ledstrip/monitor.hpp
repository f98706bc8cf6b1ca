// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/device.hpp>
#include <ledstrip/export.hpp>
#include <ledstrip/timeout.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace ledstrip {

enum class Action { added, removed };

struct Event {
    Action action;
    Device device;
};

/// Follows strips as they come and go.
///
/// Start from devices() and apply the events: none is missed or repeated, except that a strip
/// which is gone again before its arrival is read may be left out. Where udev runs, an arrival is
/// reported once its permissions and links are in place; so a strip that was bound again just
/// before the monitor started may be reported as removed and then added.
class LEDSTRIP_API Monitor final {
public:
    Monitor();

    Monitor(const Monitor&) = delete;
    Monitor& operator=(const Monitor&) = delete;
    Monitor(Monitor&& other) noexcept;
    Monitor& operator=(Monitor&& other) noexcept;
    ~Monitor();

    /// The strips as of the last event returned, by rising index.
    [[nodiscard]] std::vector<Device> devices() const;

    [[nodiscard]] Event next();
    /// The same, but returns nothing once `timeout` has passed. Zero or less only looks.
    [[nodiscard]] std::optional<Event> next_for(Timeout timeout);

    /// For poll(2). When it is readable, call next_for() with zero until it returns nothing.
    [[nodiscard]] int fd() const;

private:
    struct Impl;
    std::unique_ptr<Impl> impl_;
};

} // namespace ledstrip
