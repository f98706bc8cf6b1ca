// SPDX-License-Identifier: MIT
#pragma once

/// Marks the library's binary interface. Everything else in it is hidden.
#define LEDSTRIP_API __attribute__((visibility("default")))
