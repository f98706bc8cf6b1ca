// SPDX-License-Identifier: MIT
#pragma once

#include "pixels.hpp"

#include <ledstrip/models/chain.hpp>

#include <chrono>
#include <memory>

namespace ledstrip::models {

/// The input stage of one family of chips. It sees the wire behind the level shifters, and a
/// timeline without holes: each call begins where the one before it ended.
class Decoder {
public:
    Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder(Decoder&&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    Decoder& operator=(Decoder&&) = delete;
    virtual ~Decoder() = default;

    virtual void take(const Transfer& transfer) = 0;
    virtual void rest(std::chrono::nanoseconds from, std::chrono::nanoseconds until,
                      bool data_high) = 0;
};

/// Chips that read pulse widths.
std::unique_ptr<Decoder> one_wire_decoder(const Chip& chip, Pixels& pixels, OneWireReport& report);
/// Clocked chips that frame their pixels with zeros.
std::unique_ptr<Decoder> clocked_decoder(const Chip& chip, Pixels& pixels);
/// WS2801, which latches when the clock pauses.
std::unique_ptr<Decoder> gap_latched_decoder(const Chip& chip, Pixels& pixels);

} // namespace ledstrip::models
