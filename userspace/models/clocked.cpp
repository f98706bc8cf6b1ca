// SPDX-License-Identifier: MIT
#include "decoder.hpp"

#include <algorithm>
#include <stdexcept>

namespace ledstrip::models {
namespace {

using std::chrono::nanoseconds;

struct Pixel {
    Levels levels;
    bool flags_right;
    std::uint8_t gain = full_gain;
};

/// How far the wire has got since a frame's first pixel began.
struct Progress {
    std::size_t clocks = 0;
    std::size_t tail_clocks = 0; ///< Zero bits since the last pixel ended.
};

/// All that tells one of these chips from another.
struct Framing {
    std::size_t start_bytes; ///< Zeros that make every chip wait for a pixel.
    std::size_t pixel_bytes;
    Pixel (*parse)(std::uint64_t word);
    std::size_t (*latched)(Progress); ///< How many chips have had the clocks to show a pixel.
};

constexpr std::uint16_t field(std::uint64_t word, unsigned shift, unsigned bits) {
    return static_cast<std::uint16_t>((word >> shift) & ((1U << bits) - 1));
}

/// Three levels of `bits` bits that lie `stride` apart, the last at the word's end.
constexpr Levels three_fields(std::uint64_t word, unsigned stride, unsigned bits) {
    return {field(word, 2 * stride, bits), field(word, stride, bits), field(word, 0, bits), 0};
}

Pixel parse_p9813(std::uint64_t word) {
    const auto levels = three_fields(word, 8, 8);
    const auto tops = (levels[0] >> 6 << 4) | (levels[1] >> 6 << 2) | (levels[2] >> 6);
    return {levels, (field(word, 24, 8) ^ tops) == 0xff};
}

Pixel parse_lpd6803(std::uint64_t word) {
    return {three_fields(word, 5, 5), field(word, 15, 1) == 1};
}

Pixel parse_lpd8806(std::uint64_t word) {
    return {three_fields(word, 8, 7), (word & 0x808080) == 0x808080};
}

Pixel parse_apa102(std::uint64_t word) {
    return {three_fields(word, 8, 8), field(word, 29, 3) == 7,
            static_cast<std::uint8_t>(field(word, 24, 5))};
}

Pixel parse_hd108(std::uint64_t word) {
    const auto gains = three_fields(word >> 48, 5, 5);
    return {three_fields(word, 16, 16), field(word, 63, 1) == 1,
            static_cast<std::uint8_t>(std::min({gains[0], gains[1], gains[2]}))};
}

/// Each chip delays the data by half a clock, and shows its pixel as soon as it has it.
template <std::size_t PixelBits>
std::size_t latched_on_arrival(Progress at) {
    return 2 * at.clocks / (2 * PixelBits + 1);
}

/// The same delay, but a chip shows its pixel only once 32 zeros have reached it.
std::size_t latched_sk9822(Progress at) {
    return at.tail_clocks < 32 ? 0 : 2 * (at.tail_clocks - 32);
}

Framing framing_of(Protocol protocol) {
    switch (protocol) {
    case Protocol::p9813: // A zero word latches 64 pixels.
        return {4, 4, parse_p9813, [](Progress at) { return at.tail_clocks / 32 * 64; }};
    case Protocol::lpd6803: // A clock a pixel.
        return {4, 2, parse_lpd6803, [](Progress at) { return at.tail_clocks; }};
    case Protocol::lpd8806: // A zero byte reaches 64 channels.
        return {1, 3, parse_lpd8806, [](Progress at) { return at.tail_clocks / 8 * 64 / 3; }};
    case Protocol::apa102:
        return {4, 4, parse_apa102, latched_on_arrival<32>};
    case Protocol::sk9822:
        return {4, 4, parse_apa102, latched_sk9822};
    case Protocol::hd108:
        return {16, 8, parse_hd108, latched_on_arrival<64>};
    default:
        throw std::logic_error{"this protocol has no start frame"};
    }
}

class Clocked final : public Decoder {
public:
    Clocked(const Chip& chip, Pixels& pixels)
        : framing_{framing_of(chip.protocol)}, pixels_{pixels} {}

    void take(const Transfer& transfer) override {
        left_over_ = pixels_.received() - pixels_.shown();
        time_ = transfer.end;
        for (const auto byte : transfer.bytes) {
            take_byte(byte);
        }
        latch();
    }

    // These chips have no sense of time.
    void rest(nanoseconds /*from*/, nanoseconds /*until*/, bool /*data_high*/) override {}

private:
    void take_byte(std::uint8_t byte) {
        if (word_bytes_ == 0 && byte != 0 && !in_pixels_) {
            begin_pixels();
        }
        zeros_ = byte == 0 ? zeros_ + 1 : 0;
        progress_.clocks += 8;
        if (word_bytes_ == 0 && byte == 0) {
            in_pixels_ = false;
            progress_.tail_clocks += 8;
        } else if (in_pixels_) {
            word_ = word_ << 8 | byte;
            if (++word_bytes_ == framing_.pixel_bytes) {
                end_pixel();
            }
        }
    }

    void begin_pixels() {
        if (zeros_ < framing_.start_bytes) {
            pixels_.violate(Violation::Kind::start_frame, [&] {
                return "data after " + std::to_string(zeros_) +
                       " zero bytes; a frame starts with " + std::to_string(framing_.start_bytes);
            });
            return;
        }
        latch();
        // A frame may be split anywhere, but no transfer that ends one also begins the next.
        if (const auto late = std::max(left_over_, pixels_.received() - pixels_.shown())) {
            pixels_.violate(Violation::Kind::late_latch, [&] {
                return std::to_string(late) + " pixels had not latched when the next frame came";
            });
        }
        pixels_.record(time_);
        pixels_.restart();
        left_over_ = 0;
        progress_ = {};
        in_pixels_ = true;
    }

    void end_pixel() {
        const auto pixel = framing_.parse(word_);
        if (pixel.flags_right) {
            pixels_.receive(pixel.levels, pixel.gain);
        } else {
            pixels_.violate(Violation::Kind::flag_bits, [] { return "wrong flag bits"; });
        }
        word_ = 0;
        word_bytes_ = 0;
    }

    void latch() {
        pixels_.show(framing_.latched(progress_));
        if (!pixels_.pending() && (!in_pixels_ || pixels_.full())) {
            pixels_.record(time_);
        }
    }

    Framing framing_;
    Pixels& pixels_;
    Progress progress_;
    bool in_pixels_ = false;
    std::size_t zeros_ = 0; ///< Zero bytes in a row, within a pixel or not.
    std::uint64_t word_ = 0;
    std::size_t word_bytes_ = 0;
    std::size_t left_over_ = 0; ///< Pixels that earlier transfers did not latch.
    nanoseconds time_{};
};

} // namespace

std::unique_ptr<Decoder> clocked_decoder(const Chip& chip, Pixels& pixels) {
    return std::make_unique<Clocked>(chip, pixels);
}

} // namespace ledstrip::models
