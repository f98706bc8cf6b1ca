// SPDX-License-Identifier: MIT
// Any frame, on any strip and under any settings, makes a wire that the chip's model reads rightly.
#include "require.hpp"
#include "support/reference.hpp"

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>

namespace {

using namespace ledstrip;
using namespace ledstrip::test;

u32 between(FuzzedDataProvider& input, std::size_t min, std::size_t max) {
    return input.ConsumeIntegralInRange<u32>(min, max);
}

ledstrip_wiring any_wiring(FuzzedDataProvider& input) {
    const auto& chip = models::chips()[between(input, 0, models::chips().size() - 1)];
    auto wiring = plain_wiring(chip.name, between(input, 1, 130));
    wiring.invert = input.ConsumeBool();
    wiring.reverse = input.ConsumeBool();
    if (chip.one_wire()) {
        wiring.idles_at_rest = input.ConsumeBool();
        wiring.reset_us = between(input, 6, 1000);
        wiring.drive_current = between(input, 0, 63);
    }
    return wiring;
}

ledstrip_timing any_timing(FuzzedDataProvider& input) {
    const u8 bits = between(input, LEDSTRIP_MIN_SYMBOL_BITS, LEDSTRIP_MAX_SYMBOL_BITS);
    const u8 one = between(input, 2, bits - 1);
    const u8 zero = between(input, 1, one - 1);
    const auto hz = between(input, 1'500'000, 10'000'000);
    return {{bits, {zero, one}}, hz, hz, LEDSTRIP_FIT_ALL};
}

void choose_look(FuzzedDataProvider& input, ledstrip_look& look) {
    look.color.format = input.PickValueInArray(all_formats);
    look.color.brightness = between(input, 0, 255);
    look.color.extract_white = between(input, 0, 1);
    look.color.dither = between(input, 0, 1);
    look.color.fine_gain = between(input, 0, 1);
    look.power.power_limit_ma = between(input, 0, LEDSTRIP_MAX_LIMIT_MA) >> between(input, 0, 31);
    look.power.idle_current_ua = between(input, 0, LEDSTRIP_MAX_IDLE_UA) >> between(input, 0, 15);
    // A new curve of 16 bits would take as long as a hundred inputs.
    const bool wide = ledstrip_format_get(look.color.format)->wide;
    for (int c = 0; c < LEDSTRIP_MAX_CHANNELS; ++c) {
        const auto gamma = between(input, LEDSTRIP_GAMMA_MIN, LEDSTRIP_GAMMA_MAX);
        look.color.gamma[c] = wide ? 2'200'000 : gamma;
        look.color.white_balance[c] = between(input, 0, 255);
        look.power.channel_current_ma[c] = between(input, 0, LEDSTRIP_MAX_CHANNEL_MA);
    }
}

std::string any_order(FuzzedDataProvider& input, std::string order) {
    for (auto steps = between(input, 0, 23); steps > 0; --steps) {
        std::ranges::next_permutation(order);
    }
    return order;
}

/// A clone that takes these symbols and this reset.
models::Chain chain_for(const ledstrip_layout& layout, const std::string& order) {
    const auto& wiring = layout.wiring;
    models::ChainOptions options{.order = order, .inverted = wiring.invert};
    if (ledstrip_chip_is_one_wire(wiring.chip)) {
        const auto around = [&](unsigned bits) {
            const auto ns = static_cast<u32>(bits * 1e9 / layout.clock_hz);
            return models::Window{ns - 1, ns + 1};
        };
        options.pulses = {around(layout.symbols.high[0]), around(layout.symbols.high[1]), {}, {}};
        options.reset = std::chrono::microseconds{wiring.reset_us};
    }
    return {wiring.chip->name, wiring.pixels, options};
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    FuzzedDataProvider input{data, size};
    const auto wiring = any_wiring(input);
    Renderer renderer{wiring, any_timing(input)};
    const auto order = any_order(input, wiring.chip->order);
    renderer.set_order(order);
    renderer.set([&](auto& look) { choose_look(input, look); });
    auto frame = noise(renderer.frame_bytes(), between(input, 0, 255));
    input.ConsumeData(frame.data(), frame.size());

    auto chain = chain_for(renderer.layout(), order);
    const auto wire = renderer.wire_after_failure(frame);
    chain.feed({.bytes = wire,
                .clock_hz = renderer.layout().clock_hz,
                .mosi_high = renderer.layout().polarity != 0});
    chain.rest_for(std::chrono::microseconds{ledstrip_layout_pause_us(&renderer.layout())});
    require(chain.frame_count() == 1, "not one frame");
    for (const auto& violation : chain.violations()) {
        require(false, violation.text);
    }

    const auto& power = renderer.look().power;
    if (power.power_limit_ma != 0) {
        const auto allowed =
            std::max<double>(power.power_limit_ma, power.idle_current_ua * 1e-3 * wiring.pixels);
        require(current_ma(chain, power) <= allowed * (1 + 1e-9), "over the budget");
    }
    const auto& color = renderer.get()->color;
    if (!renderer.get()->limited && !color.dither && !color.fine_gain) {
        const auto fault = fault_in(chain, renderer, frame);
        require(fault.empty(), fault);
    }
    return 0;
}
