// SPDX-License-Identifier: MIT
#pragma once

#include <iosfwd>
#include <string>

namespace ledstrip::models {

/// Something on the wire that a real chain might get wrong.
struct Violation {
    enum class Kind {
        pulse_width,   ///< A high time fits neither a 0 nor a 1.
        short_reset,   ///< A pause that may latch, but is too short to be sure of it.
        stray_bit,     ///< The line's resting level became a bit of a frame.
        partial_pixel, ///< A frame ended within a pixel.
        flag_bits,     ///< A pixel's fixed or check bits are wrong.
        start_frame,   ///< Pixels came without the zeros that announce them.
        late_latch,    ///< Pixels lacked the clocks to show until the next frame came.
        header,        ///< TM1814's currents do not match their complements.
        clock,         ///< Too fast, or the wrong edge or resting level.
    };

    Kind kind;
    std::string text;

    friend bool operator==(const Violation&, const Violation&) = default;
};

std::ostream& operator<<(std::ostream& out, const Violation& violation);

} // namespace ledstrip::models
