// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/pixel.hpp>

namespace demo {

/// The colour at a place along the strip and a time in the show, both from 0 to 1.
using Effect = ledstrip::Rgbw (*)(double place, double time);

ledstrip::Rgbw rainbow(double place, double time);
ledstrip::Rgbw fire(double place, double time);
ledstrip::Rgbw comets(double place, double time);
/// The only one that uses the white LED.
ledstrip::Rgbw aurora(double place, double time);

} // namespace demo
