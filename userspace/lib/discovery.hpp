// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/device.hpp>

#include <libudev.h>

#include <cerrno>
#include <memory>

namespace ledstrip::detail {

inline constexpr const char* subsystem = "ledstrip";

struct Unref {
    void operator()(udev* object) const { udev_unref(object); }
    void operator()(udev_device* object) const { udev_device_unref(object); }
    void operator()(udev_enumerate* object) const { udev_enumerate_unref(object); }
    void operator()(udev_monitor* object) const { udev_monitor_unref(object); }
};

template <typename T>
using Udev = std::unique_ptr<T, Unref>;

/// Throws if a libudev call returned an error.
void check_udev(int result);

/// Takes what a libudev constructor returned, and throws if that was a failure.
template <typename T>
Udev<T> own(T* object) {
    check_udev(object == nullptr ? -errno : 0);
    return Udev<T>{object};
}

enum class Scan { all, handled_by_udev };

/// The machine's strips, by rising index.
std::vector<Device> scan(Scan which);

} // namespace ledstrip::detail
