// SPDX-License-Identifier: MIT
#include <ledstrip/models/chain.hpp>

#include "decoder.hpp"
#include "pixels.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace ledstrip::models {
namespace {

using std::chrono::nanoseconds;

constexpr std::uint32_t clock_phase = 1;
constexpr std::uint32_t clock_polarity = 2;

Chip clone_of(Chip chip, const ChainOptions& options) {
    chip.pulses = options.pulses.value_or(chip.pulses);
    chip.reset = options.reset.value_or(chip.reset);
    return chip;
}

std::unique_ptr<Decoder> decoder_for(const Chip& chip, Pixels& pixels, OneWireReport& report) {
    if (chip.one_wire()) {
        return one_wire_decoder(chip, pixels, report);
    }
    return chip.protocol == Protocol::ws2801 ? gap_latched_decoder(chip, pixels)
                                             : clocked_decoder(chip, pixels);
}

nanoseconds duration_of(const Transfer& transfer) {
    const auto size = static_cast<std::int64_t>(transfer.bytes.size());
    const auto pauses = transfer.pause_every == 0 ? 0 : (size - 1) / transfer.pause_every;
    return nanoseconds{std::chrono::seconds{8 * size}} / transfer.clock_hz +
           pauses * transfer.pause;
}

void check_clock(const Chip& chip, const Transfer& transfer, Pixels& pixels) {
    if (transfer.clock_hz > chip.max_clock_hz) {
        pixels.violate(Violation::Kind::clock, [&] {
            return "a clock of " + std::to_string(transfer.clock_hz) + " Hz, above the chip's " +
                   std::to_string(chip.max_clock_hz);
        });
    }
    // Mode 3 has the right edge too, but its clock rests high, and WS2801 waits for a low one.
    const bool rising_edge = transfer.mode == (clock_phase | clock_polarity);
    if (transfer.mode != 0 && (!rising_edge || chip.protocol == Protocol::ws2801)) {
        pixels.violate(Violation::Kind::clock, [&] {
            return "the chip sees SPI mode " + std::to_string(transfer.mode) + ", not 0";
        });
    }
}

} // namespace

struct Chain::State {
    State(const Chip& model, std::size_t length, const ChainOptions& options)
        : chip{clone_of(model, options)}, pixels{chip, length, options}, decoder{decoder_for(
                                                                             chip, pixels, report)},
          inverted{options.inverted}, inverted_clock{options.inverted_clock} {}

    Chip chip;
    Pixels pixels;
    OneWireReport report;
    std::unique_ptr<Decoder> decoder;
    bool inverted;
    bool inverted_clock;
    std::vector<std::uint8_t> inverted_bytes;
    nanoseconds now{};
    std::optional<bool> rests_high; ///< Unknown until the first transfer.
};

Chain::Chain(std::string_view chip_name, std::size_t length, const ChainOptions& options)
    : state_{std::make_unique<State>(models::chip(chip_name), length, options)} {}

Chain::Chain(Chain&&) noexcept = default;
Chain& Chain::operator=(Chain&&) noexcept = default;
Chain::~Chain() = default;

void Chain::feed(const Transfer& transfer) {
    auto& state = *state_;
    if (transfer.bytes.empty()) {
        rest_until(transfer.start);
        return;
    }
    if (transfer.clock_hz == 0) {
        throw std::invalid_argument{"a transfer needs its clock_hz"};
    }

    Transfer seen = transfer;
    seen.start = std::max(transfer.start, state.now);
    seen.end = transfer.end > seen.start ? transfer.end : seen.start + duration_of(transfer);
    seen.mosi_high = transfer.mosi_high != state.inverted;
    seen.mode ^= state.inverted_clock ? clock_polarity : 0;
    if (state.inverted) {
        state.inverted_bytes.resize(transfer.bytes.size());
        std::ranges::transform(transfer.bytes, state.inverted_bytes.begin(),
                               [](std::uint8_t byte) { return static_cast<std::uint8_t>(~byte); });
        seen.bytes = state.inverted_bytes;
    }

    if (!state.rests_high) {
        // The line has had its resting level since the power came on.
        state.now = seen.start - std::chrono::seconds{1};
    }
    state.rests_high = seen.mosi_high;
    rest_until(seen.start);
    if (!state.chip.one_wire()) {
        check_clock(state.chip, seen, state.pixels);
    }
    state.decoder->take(seen);
    state.now = seen.end;
}

void Chain::rest_until(nanoseconds time) {
    auto& state = *state_;
    if (time <= state.now) {
        return;
    }
    if (state.rests_high) {
        state.decoder->rest(state.now, time, *state.rests_high);
    }
    state.now = time;
}

nanoseconds Chain::now() const noexcept {
    return state_->now;
}

const Chip& Chain::chip() const noexcept {
    return state_->chip;
}

const std::vector<Led>& Chain::leds() const noexcept {
    return state_->pixels.leds();
}

bool Chain::pending() const noexcept {
    return state_->pixels.pending();
}

const std::vector<Frame>& Chain::frames() const noexcept {
    return state_->pixels.frames();
}

std::vector<Frame> Chain::take_frames() {
    return std::exchange(state_->pixels.frames(), {});
}

std::uint64_t Chain::frame_count() const noexcept {
    return state_->pixels.frame_count();
}

const std::vector<Violation>& Chain::violations() const noexcept {
    return state_->pixels.violations();
}

std::vector<Violation> Chain::take_violations() {
    return std::exchange(state_->pixels.violations(), {});
}

bool Chain::violated(Violation::Kind kind) const noexcept {
    return std::ranges::count(violations(), kind, &Violation::kind) != 0;
}

const OneWireReport& Chain::one_wire() const noexcept {
    return state_->report;
}

} // namespace ledstrip::models
