// SPDX-License-Identifier: MIT
#pragma once

/// @file
/// Addressable LED strips through /dev/ledstripN. This is the one header to include.
///
///     ledstrip::Strip strip{"/dev/ledstrip0"};
///     for (auto& pixel : strip.pixels()) pixel = {255, 64, 0};
///     strip.flush();
///
/// Errors: what the system refuses is a std::system_error whose code() is the errno. A wrong
/// argument is a std::invalid_argument, and the use of a moved-from object a std::logic_error.
/// The text of the first two names the device and, where there is one, the cure.
///
/// Threads: the library has no global state and starts no thread. Different objects may be used
/// at the same time, even for one strip. On one object any number of threads may call const
/// members; any other member needs the object to itself. Pixels are plain shared memory.

#include <ledstrip/device.hpp>
#include <ledstrip/format.hpp>
#include <ledstrip/group.hpp>
#include <ledstrip/info.hpp>
#include <ledstrip/monitor.hpp>
#include <ledstrip/pixel.hpp>
#include <ledstrip/settings.hpp>
#include <ledstrip/statistics.hpp>
#include <ledstrip/strip.hpp>
#include <ledstrip/timeout.hpp>
