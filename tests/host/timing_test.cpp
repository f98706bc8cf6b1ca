// SPDX-License-Identifier: MIT
// The timing solver against real dividers, with a search of every possibility as the oracle.
#include "support/controller.hpp"
#include "support/reference.hpp"

#include <gtest/gtest.h>

#include <random>

namespace {

using namespace ledstrip;
using namespace ledstrip::test;

constexpr std::uint32_t mhz = 1'000'000;

constexpr std::array real_controllers{
    Controller{250 * mhz, 2}, Controller{400 * mhz, 2}, Controller{500 * mhz, 2}, // Pi Zero to 4
    Controller{200 * mhz, 2},                                                     // Pi 5, Rockchip
    Controller{48 * mhz, 1},  Controller{50 * mhz, 1},                            // The Beagles
    Controller{24 * mhz, 2},                                                      // Allwinner
};

ledstrip_pulses pulses_of(std::string_view chip) {
    return plain_wiring(chip, 1).chip->pulses;
}

/// Such as "1000/1100".
std::string patterns(const ledstrip_symbols& symbols) {
    const auto pattern = [&](std::size_t high) {
        return std::string(high, '1') + std::string(symbols.bits - high, '0');
    };
    return pattern(symbols.high[0]) + '/' + pattern(symbols.high[1]);
}

/// The solver finds a solution if there is one, and there is none that fits better.
void expect_optimal(const ledstrip_pulses& pulses, const Controller& controller) {
    SCOPED_TRACE(testing::Message() << controller.parent_hz << " Hz in steps of " << controller.step
                                    << " up to " << controller.max_hz);
    const auto at_rest = controller.pauses ? best_fit(pulses, controller, true) : std::nullopt;
    const auto best = at_rest ? at_rest : best_fit(pulses, controller, false);
    const auto timing = solve(pulses, controller);
    ASSERT_EQ(timing.has_value(), best.has_value());
    if (!timing) {
        return;
    }
    EXPECT_EQ(controller.rate(timing->request_hz), timing->clock_hz);
    EXPECT_LE(timing->request_hz, controller.max_hz);
    EXPECT_EQ(fit_of(pulses, timing->symbols, timing->clock_hz), best);
    EXPECT_EQ(timing->fit, *best);
    if (at_rest) {
        EXPECT_EQ(8 % timing->symbols.bits, 0);
    }
}

TEST(Timing, WithAnyRateToChooseEveryChipGetsItsUsualSymbols) {
    struct Usual {
        const char* chip;
        const char* symbols;
        std::uint32_t from_khz;
        std::uint32_t to_khz;
    };
    for (const auto& usual : {
             Usual{"ws2812b", "1000/1100", 3200, 3200},
             Usual{"sk6812", "1000/1100", 3200, 3200},
             Usual{"ws2812", "1000/1100", 3160, 3630},
             Usual{"ws2811", "1000/1110", 2640, 4540},
             Usual{"ws2811-400khz", "1000/1100", 1540, 1620},
             Usual{"ws2813", "1000/1110", 3000, 3330},
             Usual{"ws2816", "1000/1100", 3130, 3750},
             Usual{"ucs8903", "1000/1100", 2280, 2770},
             Usual{"apa106", "1000/1110", 2000, 2470},
             Usual{"tm1814", "1000/1110", 3000, 3220},
         }) {
        SCOPED_TRACE(usual.chip);
        const auto timing = solve(pulses_of(usual.chip), {}).value();
        EXPECT_EQ(patterns(timing.symbols), usual.symbols);
        EXPECT_GE(timing.clock_hz, usual.from_khz * 1000);
        EXPECT_LE(timing.clock_hz, usual.to_khz * 1000);
        EXPECT_EQ(timing.fit, LEDSTRIP_FIT_ALL);
    }
}

TEST(Timing, IsOptimalForEveryChipOnEveryRealDividerUnderAnyCeiling) {
    for (const auto& chip : models::chips()) {
        if (!chip.one_wire()) {
            continue;
        }
        SCOPED_TRACE(chip.name);
        for (auto controller : real_controllers) {
            for (controller.max_hz = mhz; controller.max_hz <= 10 * mhz;
                 controller.max_hz += mhz / 4) {
                controller.pauses = !controller.pauses;
                expect_optimal(pulses_of(chip.name), controller);
            }
        }
    }
}

TEST(Timing, TheModelsAcceptEverySolutionOnARealDivider) {
    for (const auto& chip : models::chips()) {
        if (!chip.one_wire()) {
            continue;
        }
        for (const auto& controller : real_controllers) {
            SCOPED_TRACE(testing::Message() << chip.name << " at " << controller.parent_hz);
            const auto timing = solve(pulses_of(chip.name), controller);
            const auto possible = best_fit(driver_pulses(chip.pulses), controller, false);
            ASSERT_EQ(timing.has_value(), possible.has_value());
            if (!timing) {
                continue;
            }
            Renderer renderer{plain_wiring(chip.name, 9), timing};
            const auto frame = noise(renderer.frame_bytes());
            const auto chain = renderer.show(frame);
            EXPECT_EQ(fault_in(chain, renderer, frame), "");
            EXPECT_EQ(chain.one_wire().lows_outside == 0, possible == LEDSTRIP_FIT_ALL);
        }
    }
}

TEST(Timing, IsOptimalForRandomClonesOnRandomDividers) {
    std::mt19937 random{3};
    const auto between = [&](std::uint32_t low, std::uint32_t high) {
        return static_cast<std::uint32_t>(low + random() % (high - low + 1));
    };
    const auto window = [&](std::uint32_t from, std::uint32_t to) {
        const auto min = between(from, to);
        return ledstrip_window{min, min + between(0, 400)};
    };
    for (int round = 0; round < 3000 && !HasFailure(); ++round) {
        SCOPED_TRACE(round);
        const ledstrip_pulses pulses{{window(100, 500), window(450, 1400)},
                                     {window(400, 1500), window(150, 1000)}};
        expect_optimal(pulses, {between(8 * mhz, 120 * mhz), between(1, 2),
                                between(2 * mhz, 12 * mhz), round % 2 == 0});
    }
}

TEST(Timing, TriesTheNextStepUpWhenTheDividerRoundsBelowTheWindow) {
    // Asking for 3.2 MHz gives 2.86; the step above is 3.33.
    const auto timing = solve(pulses_of("ws2812b"), {20 * mhz, 1}).value();
    EXPECT_EQ(timing.clock_hz, 3'333'333);
    EXPECT_EQ(patterns(timing.symbols), "1000/1100");
}

TEST(Timing, KeepsToTheLongestSymbolAllowed) {
    const ledstrip_pulses narrow_zero{{{100, 130}, {700, 900}}, {{50, 5000}, {50, 5000}}};
    EXPECT_EQ(solve(narrow_zero, {}, 8).value().symbols.bits, 8);
    EXPECT_EQ(solve(narrow_zero, {}, 7).value().symbols.bits, 7);
    EXPECT_FALSE(solve(narrow_zero, {}, 6));
}

TEST(Timing, FailsOnAControllerThatRefusesEveryRate) {
    const auto pulses = pulses_of("ws2812b");
    const ledstrip_clock clock{[](void*, u32) { return 0U; }, nullptr, 50 * mhz, false};
    ledstrip_timing timing{};
    EXPECT_EQ(ledstrip_timing_solve(&pulses, &clock, 8, &timing), -ERANGE);
}

TEST(Timing, TheSlowestRateNamedInErrorsIsTheLeastThatWorks) {
    for (const auto& chip : models::chips()) {
        if (chip.one_wire()) {
            const auto pulses = pulses_of(chip.name);
            const auto slowest = ledstrip_timing_slowest(&pulses).min;
            EXPECT_TRUE(solve(pulses, {.max_hz = slowest})) << chip.name;
            EXPECT_FALSE(solve(pulses, {.max_hz = slowest - 1})) << chip.name;
        }
    }
    const ledstrip_pulses impossible{{{50, 60}, {4000, 5000}}, {{50, 5000}, {50, 5000}}};
    EXPECT_EQ(ledstrip_timing_slowest(&impossible).min, 0);
}

} // namespace
