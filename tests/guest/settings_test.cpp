// SPDX-License-Identifier: MIT
// How settings are written, read back and given their start values.
#include "support/support.hpp"

#include <algorithm>
#include <map>

namespace ledstrip::test {
namespace {

using Values = std::map<std::string, std::string>;

const Values defaults{
    {"color_order", "grb"},   {"format", "rgb24"},
    {"extract_white", "0"},   {"brightness", "255"},
    {"gamma", "1"},           {"white_balance", "255"},
    {"power_limit_ma", "0"},  {"channel_current_ma", "20"},
    {"idle_current_ua", "0"}, {"refresh_hz", "0"},
    {"dither", "0"},          {"fine_gain", "0"},
    {"partial_updates", "0"}, {"dark_on_close", "0"},
    {"dark_after_ms", "0"},   {"stay_lit", "0"},
    {"led_class", "0"},
};

Values values_of(const TestStrip& strip) {
    Values values;
    for (const auto& entry : defaults) {
        values[entry.first] = strip.get(entry.first);
    }
    return values;
}

TEST(SettingValues, AllAreOffByDefault) {
    EXPECT_EQ(values_of(TestStrip{"ws2812b", 10}), defaults);
}

TEST(SettingValues, WorkAsPeopleTypeThem) {
    struct Case {
        const char* name;
        std::string typed;
        const char* read;
    };
    const TestStrip strip{"ws2812b", 10};
    for (const auto& [name, typed, read] : std::vector<Case>{
             {"brightness", "128\r\n", "128"},
             {"brightness", "  010 \n", "10"},
             {"brightness", std::string{"7\0", 2}, "7"},
             {"gamma", "2.2\r\n", "2.2"},
             {"gamma", "2.20  2.5\t3.0 ", "2.2 2.5 3"},
             {"gamma", "2 2 2", "2"},
             {"gamma", ".1", "0.1"},
             {"gamma", "1.05", "1.05"},
             {"gamma", "0.45454545454545453", "0.454545"},
             {"white_balance", "255 176 240\n", "255 176 240"},
             {"color_order", " BrG\r\n", "brg"},
             {"format", "BGRW32 \n", "bgrw32"},
             {"stay_lit", "On\r\n", "1"},
             {"stay_lit", "FALSE", "0"},
         }) {
        EXPECT_EQ(strip.try_set(name, typed), 0) << name << " = " << typed;
        EXPECT_EQ(strip.get(name), read) << name << " = " << typed;
    }
}

TEST(SettingValues, WrongOrAmbiguousOnesChangeAndSendNothing) {
    TestStrip strip{"ws2812b", 10};
    const std::string too_fast = std::to_string(strip.get_number("max_fps") + 1);
    const std::map<std::string, std::vector<std::string>> wrong{
        {"brightness",
         {"300", "256", "-1", "\n", "0x10", "1.5", "50%", "1 2 3", "4294967297",
          std::string{"1\0002", 3}}},
        {"gamma", {"2,2", "0.09", "5.01", "0", "2.2 2.2", "1 1 1 1", "2.2.2", "1e0", "nan"}},
        {"white_balance", {"255,176,240", "1 2", "1 2 256"}},
        {"power_limit_ma", {"5,000", "5 000", "5.000", "5A", "10000001"}},
        {"channel_current_ma", {"1001"}},
        {"idle_current_ua", {"100001"}},
        {"refresh_hz", {too_fast, "59.94"}},
        {"dark_after_ms", {"86400001", "2s"}},
        {"color_order", {"rrb", "rg", "rgbw", "r g b"}},
        {"format", {"rgb", "rgb24 x", "0"}},
        {"dither", {"2", "10", "nonsense"}},
        {"fine_gain", {"1"}},
        {"extract_white", {"1"}},
    };

    for (const auto& [name, values] : wrong) {
        for (const std::string& value : values) {
            EXPECT_EQ(strip.try_set(name, value), EINVAL) << name << " = " << value;
        }
    }
    EXPECT_EQ(values_of(strip), defaults);
    EXPECT_TRUE(strip.transfers().empty());
    EXPECT_EQ(TestStrip("p9813", 1).try_set("partial_updates", "1"), EINVAL);
}

TEST(SettingValues, EachTakesItsStartValueFromFirmware) {
    shell("modprobe led-class-multicolor");
    const TestStrip strip{"sk6812-rgbw",
                          10,
                          {{"color-order", "WBGR"},
                           {"ledstrip,format", "rgb48"},
                           {"ledstrip,extract-white"},
                           {"ledstrip,brightness", 9},
                           {"ledstrip,gamma", "2.2 2.5 3.0 1"},
                           {"ledstrip,white-balance", {1, 2, 3, 4}},
                           {"ledstrip,power-limit-ma", 5000},
                           {"ledstrip,channel-current-ma", 12},
                           {"ledstrip,idle-current-ua", 700},
                           {"ledstrip,refresh-hz", 5},
                           {"ledstrip,dither"},
                           {"ledstrip,partial-updates"},
                           {"ledstrip,dark-on-close"},
                           {"ledstrip,dark-after-ms", 2000},
                           {"ledstrip,stay-lit"},
                           {"ledstrip,led-class"}}};

    EXPECT_EQ(values_of(strip), (Values{{"color_order", "wbgr"},
                                        {"format", "rgb48"},
                                        {"extract_white", "1"},
                                        {"brightness", "9"},
                                        {"gamma", "2.2 2.5 3 1"},
                                        {"white_balance", "1 2 3 4"},
                                        {"power_limit_ma", "5000"},
                                        {"channel_current_ma", "12"},
                                        {"idle_current_ua", "700"},
                                        {"refresh_hz", "5"},
                                        {"dither", "1"},
                                        {"fine_gain", "0"},
                                        {"partial_updates", "1"},
                                        {"dark_on_close", "1"},
                                        {"dark_after_ms", "2000"},
                                        {"stay_lit", "1"},
                                        {"led_class", "1"}}));
    EXPECT_EQ(TestStrip("apa102", 1, {{"ledstrip,fine-gain"}}).get("fine_gain"), "1");
}

TEST(SettingValues, ABadStartValueFailsProbeWithOneLineThatNamesIt) {
    for (const sim::Property& property : sim::Properties{{"ledstrip,brightness", 300},
                                                         {"ledstrip,gamma", "2,2"},
                                                         {"ledstrip,gamma", 2},
                                                         {"ledstrip,format", {1, 2}},
                                                         {"ledstrip,white-balance", {1, 2}},
                                                         {"ledstrip,format", "yuv"},
                                                         {"ledstrip,fine-gain"},
                                                         {"ledstrip,refresh-hz", 100'000}}) {
        KernelLog log;
        EXPECT_FALSE(TestStrip("ws2812b", 10, {property}).bound()) << property.name;
        EXPECT_EQ(log.count(property.name), 1U) << log.text();
    }
}

class LedClass : public testing::Test {
protected:
    LedClass() {
        shell("modprobe -a led-class-multicolor ledtrig-timer ledtrig-heartbeat");
        strip_.set("led_class", "1");
    }

    bool comes_to_show(std::initializer_list<std::uint8_t> pixel) {
        return eventually([&] { return strip_.shown() == levels(solid(4, pixel)); });
    }

    TestStrip strip_{"ws2812b", 4};
    std::string led_ =
        "/sys/class/leds/ledstrip" + std::to_string(strip_.number()) + ":multicolor:indicator/";
};

TEST_F(LedClass, FillsTheStripThroughTheOtherSettings) {
    EXPECT_EQ(read_text(led_ + "multi_index"), "red green blue");
    write_text(led_ + "multi_intensity", "255 128 0");
    write_text(led_ + "brightness", "128");
    EXPECT_TRUE(comes_to_show({128, 64, 0}));

    strip_.set("format", "rgbw64");
    strip_.set("gamma", "2");
    write_text(led_ + "brightness", "255");
    EXPECT_TRUE(comes_to_show({255, 64, 0}));
}

TEST_F(LedClass, BlinksByTheTimerAndHeartbeatTriggers) {
    for (const char* trigger : {"timer", "heartbeat"}) {
        write_text(led_ + "trigger", trigger);
        for (const std::uint8_t value : Bytes{255, 0, 255}) {
            // The history, since a heartbeat may be over between two looks.
            EXPECT_TRUE(eventually([&] {
                return std::ranges::count(strip_.frames(), Levels(12, value)) > 0;
            })) << trigger;
        }
        write_text(led_ + "trigger", "none");
    }
}

TEST_F(LedClass, GoesWithTheSettingAndLeavesThePicture) {
    write_text(led_ + "trigger", "timer");
    write_text(led_ + "delay_off", "0");
    write_text(led_ + "brightness", "9");
    ASSERT_TRUE(comes_to_show({9, 9, 9}));

    strip_.set("led_class", "0");

    EXPECT_FALSE(exists(led_));
    strip_.open().sync();
    EXPECT_EQ(strip_.shown(), Levels(12, 9));
}

// A trigger that outlived its LED would show in the kernel's log.
TEST_F(LedClass, ComesAndGoesUnderAWriterOfItsAttributes) {
    const Child writer{[&]() -> int {
        for (;;) {
            static_cast<void>(try_write_text(led_ + "trigger", "heartbeat"));
            static_cast<void>(try_write_text(led_ + "multi_intensity", "1 2 3"));
        }
    }};
    for (int i = 0; i < 20; ++i) {
        ASSERT_TRUE(eventually(
            [&] { return read_text(led_ + "trigger").find("[heartbeat]") != std::string::npos; }));
        strip_.set("led_class", "0");
        ASSERT_FALSE(exists(led_));
        strip_.set("led_class", "1");
    }
}

} // namespace
} // namespace ledstrip::test
