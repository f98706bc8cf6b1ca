// SPDX-License-Identifier: MIT
// The rate and the symbols that probe settles on, as measured on the wire.
#include "support/support.hpp"

#include <ledstrip/models.hpp>

#include <gmock/gmock.h>

namespace {

using namespace ledstrip;
using namespace ledstrip::test;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// Shows a frame, and gives what the chain measured.
models::OneWireReport measure(TestStrip& strip) {
    const auto frame = noise(strip.get_number("frame_bytes"));
    strip.show(frame);
    EXPECT_EQ(strip.shown(), levels(frame, strip.leds().chain().chip().full_scale()));
    return strip.leds().chain().one_wire();
}

std::uint32_t true_clock(TestStrip& strip) {
    return strip.probe_transfers().back().clock_hz;
}

TEST(Timing, Ws2812bGetsFourBitsAt3200Khz) {
    TestStrip strip{"ws2812b", 4};
    EXPECT_EQ(measure(strip).measured,
              (models::Pulses{{313, 313}, {625, 625}, {938, 938}, {625, 625}}));
    EXPECT_EQ(strip.get_number("clock_hz"), 3'200'000);
    EXPECT_EQ(strip.get_number("timing/symbol_bits"), 4);
}

TEST(Timing, SysfsShowsTheWidthsOnTheWireWhetherOrNotTheControllerReportsItsRate) {
    for (const auto* profile : {"bcm2835", "sun6i", "omap2-mcspi", "am67a-mcspi", "rockchip"}) {
        for (const auto* chip : {"ws2812b", "apa106"}) {
            SCOPED_TRACE(testing::Message() << chip << " on " << profile);
            TestStrip strip{chip, 4, {}, {.profile = profile}};
            const auto measured = measure(strip).measured;
            for (const auto& [name, window] : {std::pair{"timing/t0h_ns", measured.t0h},
                                               {"timing/t1h_ns", measured.t1h},
                                               {"timing/t0l_ns", measured.t0l},
                                               {"timing/t1l_ns", measured.t1l}}) {
                EXPECT_NEAR(strip.get_number(name), window.min, 1) << name;
                EXPECT_EQ(window.min, window.max) << name;
            }
            EXPECT_NEAR(strip.get_number("clock_hz"), true_clock(strip), 1);
        }
    }
}

TEST(Timing, TheNextStepUpIsTakenWhenTheDividerRoundsTooFarDown) {
    // Asking for 3.2 MHz gives 2.86, at which a 0 rests too long.
    for (const auto* profile : {"dw", "omap2-mcspi"}) {
        SCOPED_TRACE(profile);
        const std::uint32_t parent_hz = profile == std::string{"dw"} ? 40'000'000 : 20'000'000;
        TestStrip strip{"ws2812b", 4, {}, {.profile = profile, .parent_hz = parent_hz}};
        EXPECT_EQ(measure(strip).lows_outside, 0);
        EXPECT_EQ(true_clock(strip), 3'333'333);
    }
}

TEST(Timing, LongerSymbolsAreTakenWhenTheyAloneMeetAllFourWindows) {
    // At 2.5 MHz no pulse suits a 1, and at 5 MHz the rests need six bits.
    TestStrip strip{"sk6812", 4, {}, {.profile = "omap2-mcspi", .parent_hz = 5'000'000}};
    EXPECT_EQ(measure(strip).lows_outside, 0);
    EXPECT_EQ(strip.get_number("timing/symbol_bits"), 6);
}

TEST(Timing, UnderALowCeilingThePulsesHoldAndTheRestsRunLong) {
    TestStrip strip{"ws2812b", 4, {{"spi-max-frequency", 2'800'000}}, {.profile = "bcm2835"}};
    EXPECT_GT(measure(strip).lows_outside, 0);
    for (const auto& transfer : strip.probe_transfers()) {
        EXPECT_LE(transfer.clock_hz, 2'800'000);
    }
}

TEST(Timing, AHighCeilingDoesNotSpeedUpAOneWireChip) {
    TestStrip strip{"ws2812b", 4, {{"spi-max-frequency", 50'000'000}}};
    EXPECT_EQ(true_clock(strip), 3'200'000);
}

TEST(Timing, ACeilingThatForbidsThePulsesIsRefusedWithNeedAndOffer) {
    KernelLog log;
    const TestStrip strip{"ws2812b", 4, {{"spi-max-frequency", 2'400'000}}, {.profile = "dw"}};
    EXPECT_FALSE(strip.bound());
    EXPECT_THAT(
        log.lines("needs"),
        ElementsAre(AllOf(HasSubstr("220-380"), HasSubstr("580-1000"), HasSubstr("2631579"),
                          HasSubstr("spi-max-frequency 2400000"), HasSubstr("offers 2380952 Hz"))));
}

TEST(Timing, ADividerWithNoStepInTheWindowIsRefusedWithNeedAndOffer) {
    for (const auto* profile : {"bcm2835", "rockchip"}) {
        KernelLog log;
        const TestStrip strip{"ws2812b", 4, {}, {.profile = profile, .parent_hz = 5'000'000}};
        EXPECT_FALSE(strip.bound()) << profile;
        EXPECT_THAT(log.lines("needs"),
                    ElementsAre(AllOf(HasSubstr("220-380"), HasSubstr("offers 2500000 Hz"))));
    }
}

TEST(Timing, AClockedChipRunsAtTheCeilingUpToItsOwnMaximum) {
    const auto clock_of = [](const std::string& chip, const sim::Properties& properties) {
        TestStrip strip{chip, 4, properties};
        EXPECT_EQ(strip.get_number("clock_hz"), true_clock(strip));
        return true_clock(strip);
    };
    EXPECT_EQ(clock_of("p9813", {}), 4'000'000);
    EXPECT_EQ(clock_of("lpd6803", {}), 1'000'000);
    EXPECT_EQ(clock_of("p9813", {{"spi-max-frequency", 500'000}}), 500'000);
    EXPECT_EQ(clock_of("p9813", {{"spi-max-frequency", 8'000'000}}), 8'000'000);
    EXPECT_EQ(clock_of("p9813", {{"spi-max-frequency", 50'000'000}}), 15'000'000);
}

} // namespace
