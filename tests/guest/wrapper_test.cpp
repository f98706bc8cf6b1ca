// SPDX-License-Identifier: MIT
// ledstrip::Strip, Settings and Statistics.

#include "userspace/helpers.hpp"

#include <ledstrip/ledstrip.hpp>

#include <csignal>
#include <cstring>

#include <sys/syscall.h>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;

TEST(Wrapper, DrawsOnEachKindOfChip) {
    for (const std::string chip : {"p9813", "lpd6803", "ws2812b", "sk6812-rgbw"}) {
        SCOPED_TRACE(chip);
        TestStrip leds{chip, 50};
        Strip strip{leds.dev()};
        const Bytes frame = noise(strip.bytes().size());
        std::memcpy(strip.bytes().data(), frame.data(), frame.size());
        strip.flush();
        EXPECT_THAT(leds.frames(), ElementsAre(levels(frame, chip == "lpd6803" ? 31 : 255)));
    }
}

template <Pixel P>
void expect_drawn(TestStrip& leds, P color, const Levels& expected) {
    Strip strip{leds.dev(), P::format};
    ASSERT_EQ(strip.pixels<P>().size(), 2U);
    strip.pixels<P>()[1] = color;
    strip.flush();
    EXPECT_EQ(leds.shown(), expected) << to_string(P::format);
}

TEST(Wrapper, EachPixelTypeReachesTheRightLeds) {
    TestStrip leds{"ucs8904", 2};
    expect_drawn(leds, Rgb{1, 2, 3}, {0, 0, 0, 0, 257, 514, 771, 0});
    expect_drawn(leds, Rgbw{2, 3, 4, 1}, {0, 0, 0, 0, 514, 771, 1028, 257});
    expect_drawn(leds, Bgrw{1, 2, 3, 4}, {0, 0, 0, 0, 257, 514, 771, 1028});
    expect_drawn(leds, Rgb48{0x1234, 0x5678, 0x9abc}, {0, 0, 0, 0, 0x1234, 0x5678, 0x9abc, 0});
    expect_drawn(leds, Rgbw64{1, 300, 5000, 65535}, {0, 0, 0, 0, 1, 300, 5000, 65535});
}

TEST(Wrapper, TheWrongPixelTypeIsAnErrorThatLeavesTheFormatFree) {
    TestStrip leds{"sk6812-rgbw", 2};
    Strip strip{leds.dev()};
    EXPECT_THAT(
        [&] { return strip.pixels(); },
        Refuses(leds.dev() + ": its format is rgbw32, not rgb24; use pixels<ledstrip::Rgbw>"));
    EXPECT_THAT([&] { return strip.pixels<Bgrw>(); }, Refuses("not bgrw32"));

    strip.settings().set_format(Format::rgb24);
    strip.pixels()[0] = {1, 2, 3};
    strip.flush();
    EXPECT_EQ(leds.shown(), (Levels{1, 2, 3, 0, 0, 0, 0, 0}));
    EXPECT_THAT([&] { return strip.pixels<Rgbw>(); }, Refuses("its format is rgb24"));
}

TEST(Wrapper, AChosenFormatIsKeptUntilTheStripIsDestroyed) {
    const TestStrip leds{"ws2812b", 2};
    {
        const Strip first{leds.dev(), Format::rgb48};
        const Strip same{leds.dev(), Format::rgb48};
        EXPECT_THAT([&] { return Strip(leds.dev(), Format::rgb24); },
                    FailsWith(EBUSY, "stop that program"));
    }
    EXPECT_EQ(Strip(leds.dev(), Format::rgb24).info().format(), Format::rgb24);
}

TEST(Wrapper, TellsWhatTheStripIs) {
    const TestStrip leds{"apa102", 70, {{"label", "desk"}, {"spi-max-frequency", 2'000'000}}};
    const Info info = Strip{leds.dev()}.info();
    EXPECT_EQ(info.index(), leds.number());
    EXPECT_EQ(info.chip(), "apa102");
    EXPECT_EQ(info.label(), "desk");
    EXPECT_EQ(info.color_order(), "bgr");
    EXPECT_EQ(info.pixels(), 70U);
    EXPECT_EQ(info.format(), Format::rgb24);
    EXPECT_EQ(info.frame_bytes(), 210U);
    EXPECT_EQ(info.channels(), 3U);
    EXPECT_EQ(info.depth(), 8U);
    EXPECT_EQ(info.clock_hz(), 2'000'000U);
    EXPECT_EQ(info.max_fps(), 1s / info.frame_time());
    EXPECT_GT(info.frame_time(), 70 * 16us);
    EXPECT_EQ(Info::from_fd(leds.open(O_WRONLY).fd()).label(), "desk");
}

TEST(Wrapper, AMoveCarriesTheMappingAndAssignmentClosesTheOldStrip) {
    TestStrip old_leds{"ws2812b", 1, {{"ledstrip,dark-on-close"}}};
    TestStrip leds{"ws2812b", 1};
    Strip target{old_leds.dev()};
    target.pixels()[0] = {9, 9, 9};
    target.flush();

    Strip source{leds.dev()};
    const auto pixels = source.pixels();
    target = std::move(source);
    pixels[0] = {1, 2, 3};
    target.flush();
    EXPECT_EQ(leds.shown(), (Levels{1, 2, 3}));
    EXPECT_TRUE(eventually([&] { return old_leds.shown() == Levels{0, 0, 0}; }));
    // NOLINTNEXTLINE(bugprone-use-after-move): that is the mistake under test.
    EXPECT_THROW(source.flush(), std::logic_error);
}

TEST(Wrapper, WaitsWithATimeout) {
    TestStrip leds{"ws2812b", 5};
    Strip strip{leds.dev()};
    const Sequence first = strip.flush();
    strip.wait(first);

    leds.bus().stick();
    const Sequence second = strip.flush();
    EXPECT_EQ(second, first + 1);
    EXPECT_TRUE(strip.wait_for(0s, first));
    EXPECT_FALSE(strip.wait_for(5ms, second));
    EXPECT_FALSE(strip.wait_for(-1s));
    EXPECT_THAT([&] { strip.wait(second + 1); }, Refuses("has not been flushed"));
    leds.bus().release();
    EXPECT_TRUE(strip.wait_for(std::chrono::nanoseconds::max()));
    EXPECT_EQ(leds.frames().size(), 2U);
}

TEST(Wrapper, ASignalHandlerDoesNotBreakAFlush) {
    TestStrip leds{"ws2812b", 5};
    leds.bus().stick();
    Child child{[&] {
        struct sigaction action {};
        action.sa_handler = [](int) { ::mkdir("/tmp/signalled", 0700); };
        ::sigaction(SIGUSR1, &action, nullptr);
        Strip strip{leds.dev()};
        strip.flush();
        strip.flush();
        ::mkdir("/tmp/queue-full", 0700);
        strip.wait(strip.flush());
        return 0;
    }};
    ASSERT_TRUE(eventually([] { return ::rmdir("/tmp/queue-full") == 0; }));
    ASSERT_TRUE(child.blocks_in(SYS_ioctl));
    child.signal(SIGUSR1);
    ASSERT_TRUE(eventually([] { return ::rmdir("/tmp/signalled") == 0; }));
    leds.bus().release();
    EXPECT_EQ(child.wait(), 0);
    EXPECT_EQ(leds.frames().size(), 3U);
}

TEST(Wrapper, ReportsAFailedTransferOnce) {
    TestStrip leds{"ws2812b", 1};
    Strip strip{leds.dev()};
    leds.bus().fail();
    EXPECT_THAT([&] { strip.wait(strip.flush()); },
                FailsWith(EIO, leds.dev() + ": a transfer failed"));
    EXPECT_EQ(strip.statistics().errors(), 1U);
    strip.pixels()[0] = {1, 2, 3};
    strip.wait(strip.flush());
    EXPECT_EQ(leds.shown(), (Levels{1, 2, 3}));
}

TEST(Wrapper, ARemovedStripIsNotMistakenForItsSuccessor) {
    const TestStrip leds{"ws2812b", 1};
    Strip strip{leds.dev()};
    Settings settings = strip.settings();
    const auto pixels = strip.pixels();
    leds.unbind();
    EXPECT_THAT([&] { return strip.settings(); }, FailsWith(ENODEV, "was removed"));
    leds.bind();

    pixels[0] = {1, 2, 3};
    EXPECT_THAT([&] { strip.flush(); },
                FailsWith(ENODEV, strip.path().string() + ": the strip was removed"));
    EXPECT_THAT([&] { settings.set_brightness(1); }, FailsWith(ENODEV, "was removed"));
    EXPECT_THAT([&] { return strip.statistics(); }, FailsWith(ENODEV, "was removed"));
    EXPECT_EQ(leds.get("brightness"), "255");
}

TEST(Wrapper, RecognisesAPlainFileInAStripsPlace) {
    const std::string path = "/dev/ledstrip200";
    write_text(path, "abc");
    EXPECT_THAT([&] { return Strip{path}; }, FailsWith(ENOTTY, "a plain file, probably left by"));
    check(::unlink(path.c_str()), "unlink");
}

TEST(Wrapper, NeedsOnlyTheDeviceFile) {
    TestStrip leds{"ws2812b", 2};
    const std::string node = leds.dev();
    Child child{[&] {
        enter_container(node);
        Strip strip{node, Format::rgb24};
        strip.pixels()[strip.info().pixels() - 1] = {1, 2, 3};
        strip.wait(strip.flush());
        const bool explained =
            testing::Value([&] { return strip.settings(); }, FailsWith(ENOENT, "container"));
        return explained && list_devices().empty() ? 0 : 1;
    }};
    EXPECT_EQ(child.wait(), 0);
    EXPECT_EQ(leds.shown(), (Levels{0, 0, 0, 1, 2, 3}));
}

TEST(WrapperSettings, KnowsEveryWritableAttribute) {
    const TestStrip leds{"ws2812b", 1};
    std::vector<std::string> writable;
    for (const auto& entry : std::filesystem::directory_iterator{leds.sysfs()}) {
        const bool may_write =
            (entry.status().permissions() & std::filesystem::perms::owner_write) !=
            std::filesystem::perms::none;
        if (entry.is_regular_file() && may_write && entry.path().filename() != "uevent") {
            writable.push_back(entry.path().filename());
        }
    }
    EXPECT_THAT(Settings::names(), testing::UnorderedElementsAreArray(writable));
}

TEST(WrapperSettings, NumbersAndListsGoBothWays) {
    const TestStrip leds{"sk6812-rgbw", 10};
    Settings settings{leds.dev()};
    EXPECT_THAT(settings.gamma(), ElementsAre(1, 1, 1, 1));

    settings.set_color_order("wbgr");
    settings.set_format(Format::bgrw32);
    settings.set_brightness(7);
    settings.set_gamma({2.2, 2.5, 0.123456, 3});
    settings.set_white_balance({255, 176, 240, 9});
    settings.set_power_limit_ma(5000);
    settings.set_channel_current_ma(12);
    settings.set_idle_current_ua(900);
    settings.set_refresh_hz(2);
    settings.set_dark_after(1h);

    EXPECT_EQ(shell("cd " + leds.sysfs() +
                    " && cat color_order format brightness gamma white_balance "
                    "power_limit_ma channel_current_ma idle_current_ua refresh_hz dark_after_ms"),
              "wbgr\nbgrw32\n7\n2.2 2.5 0.123456 3\n255 176 240 9\n5000\n12\n900\n2\n3600000\n");
    EXPECT_EQ(settings.color_order(), "wbgr");
    EXPECT_EQ(settings.format(), Format::bgrw32);
    EXPECT_EQ(settings.brightness(), 7U);
    EXPECT_THAT(settings.gamma(), ElementsAre(2.2, 2.5, 0.123456, 3));
    EXPECT_THAT(settings.white_balance(), ElementsAre(255, 176, 240, 9));
    EXPECT_EQ(settings.power_limit_ma(), 5000U);
    EXPECT_THAT(settings.channel_current_ma(), ElementsAre(12, 12, 12, 12));
    EXPECT_EQ(settings.idle_current_ua(), 900U);
    EXPECT_EQ(settings.refresh_hz(), 2U);
    EXPECT_EQ(settings.dark_after(), 1h);
}

TEST(WrapperSettings, FlagsGoBothWays) {
    struct Flag {
        const char* name;
        bool (Settings::*get)() const;
        void (Settings::*set)(bool);
    };
    shell("modprobe led-class-multicolor");
    const TestStrip one_wire{"sk6812-rgbw", 1};
    const TestStrip clocked{"apa102", 1};
    for (const auto& [name, get, set] : {
             Flag{"extract_white", &Settings::extract_white, &Settings::set_extract_white},
             Flag{"dither", &Settings::dither, &Settings::set_dither},
             Flag{"fine_gain", &Settings::fine_gain, &Settings::set_fine_gain},
             Flag{"partial_updates", &Settings::partial_updates, &Settings::set_partial_updates},
             Flag{"dark_on_close", &Settings::dark_on_close, &Settings::set_dark_on_close},
             Flag{"stay_lit", &Settings::stay_lit, &Settings::set_stay_lit},
             Flag{"led_class", &Settings::led_class, &Settings::set_led_class},
         }) {
        const TestStrip& leds = name == std::string{"fine_gain"} ? clocked : one_wire;
        Settings settings{leds.dev()};
        for (const bool on : {true, false}) {
            (settings.*set)(on);
            EXPECT_EQ(leds.get(name), on ? "1" : "0") << name;
            EXPECT_EQ((settings.*get)(), on) << name;
        }
    }
}

TEST(WrapperSettings, AChangeShowsWhateverTheProgramsLocale) {
    struct Commas : std::numpunct<char> {
        [[nodiscard]] char do_decimal_point() const override { return ','; }
    };
    TestStrip leds{"ws2812b", 1};
    leds.show({128, 255, 0});
    const std::locale before = std::locale::global({std::locale{}, new Commas});
    Settings settings{leds.dev()};
    EXPECT_NO_THROW(settings.set_gamma(2.2));
    EXPECT_THAT(settings.gamma(), ElementsAre(2.2, 2.2, 2.2));
    std::locale::global(before);
    EXPECT_EQ(leds.shown(), (Levels{56, 255, 0}));
}

TEST(WrapperSettings, ARefusedValueNamesWhatIsAllowed) {
    const TestStrip leds{"ws2812b", 100};
    Settings settings{leds.dev()};
    EXPECT_THAT([&] { settings.set_brightness(300); },
                Refuses(leds.dev() + ": brightness cannot be '300'; it takes 0 to 255"));
    EXPECT_THAT([&] { settings.set_refresh_hz(9999); }, Refuses("which is " + leds.get("max_fps")));
    EXPECT_THAT([&] { settings.set_gamma({1, 2}); }, Refuses("one a channel"));
    EXPECT_THAT([&] { settings.set_dark_after(-1ms); }, Refuses("'-1'"));
    EXPECT_THAT([&] { settings.set_fine_gain(true); }, Refuses("apa102"));
    EXPECT_THAT([&] { settings.set("brightness", ""); }, Refuses("cannot be ''"));
    EXPECT_THROW(settings.set("brightness", {"1\0002", 3}), std::invalid_argument);
    EXPECT_THAT([&] { settings.set("../uevent", "add"); }, Refuses("is not a setting"));
    EXPECT_EQ(settings.brightness(), 255U);
}

TEST(WrapperSettings, StatisticsFollowTheStrip) {
    const TestStrip leds{"ws2812b", 10};
    const Statistics statistics{leds.dev()};
    const auto sent = statistics.frames_sent();
    leds.show(solid(10, {255, 0, 0}));
    EXPECT_EQ(statistics.current_ma(), 200U);
    leds.set("power_limit_ma", "300");
    leds.show(solid(10, {255, 255, 255}));
    EXPECT_EQ(statistics.frames_sent(), sent + 3);
    EXPECT_EQ(statistics.frames_limited(), 1U);
    EXPECT_EQ(statistics.errors(), 0U);
}

} // namespace
} // namespace ledstrip::test
