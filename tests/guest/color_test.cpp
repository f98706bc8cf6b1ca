// SPDX-License-Identifier: MIT
// Gamma, brightness, balance, formats, fine gain and the power limit, as the LEDs show them.
#include "support/support.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace ledstrip::test {
namespace {

// Pixel v has the value v in each channel.
Bytes ramp(std::size_t channels) {
    Bytes frame(256 * channels);
    for (std::size_t i = 0; i < frame.size(); ++i) {
        frame[i] = static_cast<std::uint8_t>(i / channels);
    }
    return frame;
}

Bytes little_endian(const Levels& values) {
    Bytes frame;
    for (const unsigned value : values) {
        frame.push_back(static_cast<std::uint8_t>(value));
        frame.push_back(static_cast<std::uint8_t>(value >> 8));
    }
    return frame;
}

class Correction : public testing::TestWithParam<const char*> {};

TEST_P(Correction, EveryValueIsRoundedOnceFromTheFormula) {
    const auto& chip = models::chip(GetParam());
    const std::size_t channels = chip.channels();
    const std::array gamma{0.1, 2.2, 5.0, 1.0};
    const std::array balance{255, 176, 240, 99};
    TestStrip strip{GetParam(), 256};
    strip.show(ramp(channels));

    // No frame is written after this: the settings alone change the picture.
    strip.set("gamma", channels == 3 ? "0.1 2.2 5" : "0.1 2.2 5 1");
    strip.set("white_balance", channels == 3 ? "255 176 240" : "255 176 240 99");
    strip.set("brightness", "200");
    strip.open().sync();

    const Levels shown = strip.shown();
    const double margin = chip.depth > 8 ? 0.01 : 0.0001;
    ASSERT_EQ(shown.size(), 256 * channels);
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const std::size_t value = i / channels;
        const std::size_t c = i % channels;
        const double exact = chip.full_scale() *
                             std::pow(static_cast<double>(value) / 255, gamma.at(c)) * 200 / 255 *
                             balance.at(c) / 255;
        ASSERT_NEAR(shown[i], exact, 0.5 + margin) << "value " << value << ", channel " << c;
    }
}

INSTANTIATE_TEST_SUITE_P(Depths, Correction,
                         testing::Values("lpd6803", "lpd8806", "p9813", "ws2812b", "sk6812-rgbw",
                                         "hd108", "ucs8904"));

TEST(Color, ASettingRepaintsTheFlushedFrameAndNotWhatIsBeingDrawn) {
    TestStrip strip{"ws2812b", 2};
    const File file = strip.open();
    const Mapping memory = file.map();
    memory.draw({255, 0, 0, 0, 255, 0});
    memory.sync();
    memory.draw({9, 9, 9, 9, 9, 9});

    strip.set("brightness", "100");

    EXPECT_EQ(strip.shown(), (Levels{100, 0, 0, 0, 100, 0}));
    EXPECT_EQ(file.frame(), (Bytes{9, 9, 9, 9, 9, 9}));
}

TEST(Color, ASettingThatFindsTheQueueFullShowsOnceThereIsRoom) {
    TestStrip strip{"p9813", 1};
    const File file = strip.open();
    strip.bus().stick();
    file.write(Bytes{1, 1, 1});
    file.write(Bytes{255, 255, 255});

    strip.set("brightness", "7");
    strip.bus().release();

    EXPECT_TRUE(eventually([&] { return strip.shown() == Levels{7, 7, 7}; }));
}

TEST(Color, AChangeNeverTearsAFrame) {
    constexpr std::size_t pixels = 500;
    TestStrip strip{"apa102", pixels, {{"spi-max-frequency", 20'000'000}}};
    const File file = strip.open();
    Child changer{[&] {
        for (int i = 0; i < 100; ++i) {
            strip.set("brightness", i % 2 == 0 ? "40" : "200");
        }
        return 0;
    }};
    for (int i = 0; i < 100; ++i) {
        file.write(solid(pixels, {255, 255, 255}));
    }
    ASSERT_EQ(changer.wait(), 0);
    file.sync();

    const auto frames = strip.frames();
    ASSERT_GE(frames.size(), 100U);
    for (const Levels& frame : frames) {
        ASSERT_EQ(frame, Levels(frame.size(), frame.front()));
    }
    EXPECT_EQ(frames.back().front(), 200);
}

TEST(Formats, EachShowsItsChannelsOnThreeAndFourChannelChips) {
    struct Case {
        const char* format;
        Bytes pixel;
        std::uint16_t white;
    };
    const std::array<Case, 5> cases{{
        {"rgb24", {10, 20, 30}, 0},
        {"rgbw32", {10, 20, 30, 40}, 40},
        {"bgrw32", {30, 20, 10, 40}, 40},
        {"rgb48", little_endian({10 * 257, 20 * 257 + 128, 30 * 257 - 128}), 0},
        {"rgbw64", little_endian({10 * 257, 20 * 257, 30 * 257, 39 * 257 + 129}), 40},
    }};
    TestStrip rgb{"p9813", 1};
    TestStrip rgbw{"sk6812-rgbw", 1};

    for (const auto& [format, pixel, white] : cases) {
        SCOPED_TRACE(format);
        for (const TestStrip* strip : {&rgb, &rgbw}) {
            strip->set("format", format);
            EXPECT_EQ(strip->get_number("frame_bytes"), std::ssize(pixel));
            strip->show(Bytes(pixel.size()));
            strip->show(pixel);
        }
        EXPECT_EQ(rgb.shown(), (Levels{10, 20, 30}));
        EXPECT_EQ(rgbw.shown(), (Levels{10, 20, 30, white}));
    }
}

TEST(Formats, SixteenBitsReachASixteenBitChipUnchanged) {
    const Levels values{0, 1, 255, 256, 0x1234, 0xffff};
    for (const char* chip : {"ws2816", "hd108"}) {
        TestStrip strip{chip, 2, {{"ledstrip,format", "rgb48"}}};
        strip.show(little_endian(values));
        EXPECT_EQ(strip.shown(), values) << chip;
    }
}

TEST(Formats, WhiteIsExtractedOnlyByChoiceAndAfterGamma) {
    TestStrip strip{"sk6812-rgbw", 2, {{"ledstrip,format", "rgb24"}}};
    strip.show({255, 128, 128, 0, 50, 90});
    EXPECT_EQ(strip.shown(), (Levels{255, 128, 128, 0, 0, 50, 90, 0}));

    strip.set("extract_white", "1");
    EXPECT_EQ(strip.shown(), (Levels{127, 0, 0, 128, 0, 50, 90, 0}));

    strip.set("gamma", "2");
    EXPECT_EQ(strip.shown(), (Levels{191, 0, 0, 64, 0, 10, 32, 0}));
}

TEST(Formats, AChangeConvertsThePictureAndServesAFileThatIsOpen) {
    TestStrip strip{"ws2812b", 2};
    const File file = strip.open();
    file.write(Bytes{1, 2, 3, 4, 5, 6});

    strip.set("format", "bgrw32");
    EXPECT_EQ(file.frame(), (Bytes{3, 2, 1, 0, 6, 5, 4, 0}));
    EXPECT_EQ(strip.shown(), (Levels{1, 2, 3, 4, 5, 6}));

    file.write(Bytes{13, 12, 11, 99, 16, 15, 14, 99});
    EXPECT_EQ(strip.shown(), (Levels{11, 12, 13, 14, 15, 16}));
}

TEST(Formats, CannotChangeWhileMappedOrStaged) {
    const TestStrip strip{"ws2812b", 2};
    const File file = strip.open();
    {
        const Mapping memory = file.map();
        EXPECT_EQ(strip.try_set("format", "rgb48"), EBUSY);
        EXPECT_EQ(strip.try_set("format", "rgb24"), 0) << "the same format is no change";
    }
    file.write(Bytes{1});
    EXPECT_EQ(strip.try_set("format", "rgb48"), EBUSY);
    EXPECT_EQ(strip.get("format"), "rgb24");

    file.sync();
    EXPECT_EQ(strip.try_set("format", "rgb48"), 0);
}

TEST(FineGain, GivesFinerDarkStepsAndNeverDimsARisingInput) {
    for (const char* chip : {"apa102", "sk9822", "hd107s"}) {
        SCOPED_TRACE(chip);
        TestStrip strip{chip, 256, {{"ledstrip,gamma", "2.2"}}};
        strip.show(ramp(3));
        constexpr std::size_t dark = 10;
        EXPECT_EQ(strip.shown()[3 * dark], 0);

        strip.set("fine_gain", "1");
        EXPECT_EQ(strip.shown()[3 * dark], 6);

        std::vector<int> light;
        for (const auto& led : strip.leds().chain().leds()) {
            light.push_back(led.r * led.gain);
        }
        EXPECT_TRUE(std::ranges::is_sorted(light));
        EXPECT_EQ(light[dark], 6);
        EXPECT_EQ(light.back(), 255 * 31);
    }
}

// The current of LEDs that draw 20 mA at `full_scale`.
double current_ma(const Levels& shown, double full_scale = 255) {
    return 20 * std::accumulate(shown.begin(), shown.end(), 0.0) / full_scale;
}

TEST(PowerLimit, FullWhiteIsScaledIntoTheBudget) {
    TestStrip strip{"ws2812b", 490};
    strip.show(solid(490, {255, 255, 255}));
    EXPECT_EQ(strip.get_number("current_ma"), 29'400);

    strip.set("power_limit_ma", "5000");
    EXPECT_EQ(strip.shown(), levels(solid(490, {43, 43, 43})));
    EXPECT_EQ(strip.get_number("current_ma"), 4958);
    EXPECT_EQ(strip.get_number("statistics/frames_limited"), 1);

    strip.set("power_limit_ma", "0");
    EXPECT_EQ(strip.shown(), levels(solid(490, {255, 255, 255})));
}

TEST(PowerLimit, AFrameThatJustFitsIsUntouched) {
    TestStrip strip{"p9813", 2, {{"ledstrip,power-limit-ma", 60}}};
    strip.show({255, 0, 200, 55, 255, 0});
    EXPECT_EQ(strip.shown(), (Levels{255, 0, 200, 55, 255, 0}));
    EXPECT_EQ(strip.get_number("statistics/frames_limited"), 0);

    strip.show({255, 0, 200, 55, 255, 1});
    EXPECT_LE(current_ma(strip.shown()), 60);
    EXPECT_EQ(strip.get_number("statistics/frames_limited"), 1);
}

TEST(PowerLimit, UsesNineTenthsOfTheBudgetAtEveryDepth) {
    for (const char* chip : {"lpd6803", "ws2812b", "hd108"}) {
        TestStrip strip{chip, 200};
        strip.show(noise(600));
        for (const int budget : {100, 700, 5000}) {
            strip.set("power_limit_ma", std::to_string(budget));
            const double used = current_ma(strip.shown(), models::chip(chip).full_scale());
            EXPECT_LE(used, budget) << chip;
            EXPECT_GE(used, 0.9 * budget) << chip;
        }
    }
}

TEST(PowerLimit, CountsWhiteAndIdleCurrent) {
    TestStrip strip{
        "sk6812-rgbw",
        100,
        {{"ledstrip,channel-current-ma", {10, 10, 10, 40}}, {"ledstrip,idle-current-ua", 1000}}};
    EXPECT_EQ(strip.get_number("current_ma"), 100);

    strip.show(solid(100, {255, 0, 0, 255}));
    EXPECT_EQ(strip.get_number("current_ma"), 5100);

    strip.set("power_limit_ma", "2600");
    EXPECT_EQ(strip.shown(), levels(solid(100, {127, 0, 0, 127})));

    strip.set("power_limit_ma", "50");
    EXPECT_EQ(strip.shown(), Levels(400)) << "the idle current alone is over the budget";
}

} // namespace
} // namespace ledstrip::test
