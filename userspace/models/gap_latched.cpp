// SPDX-License-Identifier: MIT
#include "decoder.hpp"

namespace ledstrip::models {
namespace {

using std::chrono::nanoseconds;

class GapLatched final : public Decoder {
public:
    GapLatched(const Chip& chip, Pixels& pixels) : reset_{chip.reset}, pixels_{pixels} {}

    void take(const Transfer& transfer) override {
        // Nothing but luck keeps a gap between transfers short, so this is no way to go on
        // with a frame either.
        if (receiving_) {
            pixels_.violate(Violation::Kind::short_reset, [&] {
                return "a transfer came " + std::to_string((transfer.start - idle_since_).count()) +
                       " ns after the last, which had not latched";
            });
        }
        const std::size_t latch_every = transfer.pause >= reset_ ? transfer.pause_every : 0;
        std::size_t count = 0;
        for (const auto byte : transfer.bytes) {
            if (latch_every != 0 && count != 0 && count % latch_every == 0) {
                latch(transfer.end);
            }
            ++count;
            levels_.at(channel_++) = byte;
            if (channel_ == 3) {
                pixels_.receive(levels_);
                channel_ = 0;
            }
        }
        receiving_ = true;
        idle_since_ = transfer.end;
    }

    void rest(nanoseconds /*from*/, nanoseconds until, bool /*data_high*/) override {
        if (receiving_ && until - idle_since_ >= reset_) {
            latch(idle_since_ + reset_);
        }
    }

private:
    void latch(nanoseconds time) {
        if (channel_ != 0 && !pixels_.full()) {
            pixels_.violate(Violation::Kind::partial_pixel, [&] {
                return "latched " + std::to_string(channel_) + " bytes into a pixel";
            });
        }
        pixels_.show(pixels_.received());
        pixels_.record(time);
        pixels_.restart();
        channel_ = 0;
        receiving_ = false;
    }

    nanoseconds reset_;
    Pixels& pixels_;
    Levels levels_{};
    std::size_t channel_ = 0;
    bool receiving_ = false;
    nanoseconds idle_since_{};
};

} // namespace

std::unique_ptr<Decoder> gap_latched_decoder(const Chip& chip, Pixels& pixels) {
    return std::make_unique<GapLatched>(chip, pixels);
}

} // namespace ledstrip::models
