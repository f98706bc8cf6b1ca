// SPDX-License-Identifier: MIT
// The habits of real controllers that make strips flicker, turn white or get an end pixel wrong.
#include "support/support.hpp"

#include <ledstrip/models.hpp>

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <thread>

#include <pthread.h>

namespace {

using namespace ledstrip;
using namespace ledstrip::test;
using namespace std::chrono_literals;
using testing::Each;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Board {
    const char* name;
    const char* profile;
    std::uint32_t parent_hz = 0;
    bool mosi_high = false;
    bool has_dma = true;

    [[nodiscard]] sim::BusConfig bus() const {
        return {.profile = profile, .parent_hz = parent_hz, .mosi_high = mosi_high};
    }
};

constexpr std::array boards{
    Board{"PiZero", "bcm2835", 250'000'000},
    Board{"Pi3", "bcm2835", 400'000'000},
    Board{"ComputeModule4", "bcm2835", 500'000'000, true},
    Board{"PiSpi1", "bcm2835aux", 0, false, false},
    Board{"Pi5", "dw"},
    Board{"BeagleBone", "omap2-mcspi"},
    Board{"BeagleYAi", "am67a-mcspi"},
    Board{"Rockchip", "rockchip"},
    Board{"Allwinner", "sun6i"},
};

/// The N of the one log line that says "at most N pixels fit".
std::uint32_t longest_in(KernelLog& log) {
    const auto lines = log.lines("pixels fit");
    EXPECT_EQ(lines.size(), 1);
    const std::string_view lead = "at most ";
    return std::stoul(lines.at(0).substr(lines.at(0).find(lead) + lead.size()));
}

/// Shows a frame of noise, and checks that the LEDs have all of it at once.
void expect_lights(TestStrip& strip, unsigned seed = 1) {
    const auto frame = noise(strip.get_number("frame_bytes"), seed);
    strip.show(frame);
    EXPECT_EQ(strip.shown(), levels(frame, strip.leds().chain().chip().full_scale()));
}

class OnBoard : public testing::TestWithParam<Board> {};

TEST_P(OnBoard, EveryChipIsRight) {
    const sim::Bus bus{GetParam().bus()};
    for (const auto& chip : models::chips()) {
        SCOPED_TRACE(chip.name);
        KernelLog log;
        TestStrip strip{bus, std::string{chip.name}, {{"chain-length", 9}}};
        ASSERT_TRUE(strip.bound()) << log.text();
        EXPECT_EQ(log.count("no DMA"), chip.one_wire() && !GetParam().has_dma ? 1 : 0);
        EXPECT_THAT(strip.shown(), Each(0));

        expect_lights(strip);
        const File file = strip.open();
        const Mapping mapping = file.map();
        mapping.draw(noise(std::size_t{9} * chip.channels(), 2));
        mapping.sync();
        EXPECT_EQ(strip.shown(), levels(mapping.copy(), chip.full_scale()));

        // Each of these dividers has a step at which all four windows hold.
        if (GetParam().has_dma) {
            EXPECT_EQ(strip.leds().chain().one_wire().lows_outside, 0);
        }
        bus.remove_device();
    }
}

TEST_P(OnBoard, OnePixelIsPaddedSoThatItGoesByDma) {

    TestStrip strip{"ws2812b", 1, {{"ledstrip,reset-us", 50}}, GetParam().bus()};
    strip.wire({"ws2812b", 1, {.reset = 50us}});
    expect_lights(strip);
    const auto transfers = strip.transfers();
    ASSERT_EQ(transfers.size(), 1);
    EXPECT_GE(transfers[0].bytes.size(), 160);
    EXPECT_EQ(transfers[0].by_dma(), GetParam().has_dma);
}

INSTANTIATE_TEST_SUITE_P(Controllers, OnBoard, testing::ValuesIn(boards),
                         [](const auto& board) { return board.param.name; });

TEST(Controllers, NineHundredPixelsGoAsOneTransferInOnePieceOfMemory) {
    for (const auto* profile : {"bcm2835", "dw", "omap2-mcspi", "rockchip", "sun6i"}) {
        SCOPED_TRACE(profile);
        TestStrip strip{"ws2812b", 900, {}, {.profile = profile}};
        expect_lights(strip);
        const auto transfers = strip.transfers();
        ASSERT_EQ(transfers.size(), 1);
        EXPECT_EQ(transfers[0].dma_segments, 1);
    }
}

TEST(Controllers, AStripThatMayNotBeSplitIsRefusedWithTheLongestThatFits) {
    struct Case {
        const char* profile;
        const char* chip;
        std::uint32_t about;
    };
    for (const auto& [profile, chip, about] : {
             Case{"am67a-mcspi", "sk6812-rgbw", 240},
             Case{"am67a-mcspi", "ws2801", 1365},
             Case{"bcm2835", "ws2812b", 5440},
             Case{"rockchip", "ws2812b", 5440},
         }) {
        SCOPED_TRACE(testing::Message() << chip << " on " << profile);
        const sim::Bus bus{{.profile = profile}};
        KernelLog log;
        ASSERT_EQ(bus.add_strip(chip, 6000), "");
        const auto longest = longest_in(log);
        EXPECT_NEAR(longest, about, 5);
        bus.remove_device();

        EXPECT_EQ(bus.add_strip(chip, longest + 1), "");
        bus.remove_device();

        TestStrip strip{bus, chip, {{"chain-length", longest}}};
        ASSERT_TRUE(strip.bound());
        expect_lights(strip);
        EXPECT_EQ(strip.transfers().size(), 1);
    }
}

TEST(Controllers, OtherClockedStripsAreSplitAndStillRight) {
    const sim::Bus bus{{.profile = "am67a-mcspi"}};
    for (const auto& chip : models::chips()) {
        if (chip.reset != 0us) {
            continue;
        }
        SCOPED_TRACE(chip.name);
        TestStrip strip{bus, std::string{chip.name}, {{"chain-length", 2100}}};
        expect_lights(strip);
        EXPECT_GT(strip.transfers().size(), 1);
        EXPECT_EQ(strip.frames().size(), 1);
        bus.remove_device();
    }
}

TEST(Controllers, TheLongestClockedStripWorksOnAPi) {
    TestStrip strip{
        "apa102", LEDSTRIP_MAX_PIXELS, {{"spi-max-frequency", 20'000'000}}, {.profile = "bcm2835"}};
    expect_lights(strip);
}

TEST(Controllers, WithMosiRestingHighBlackIsBlackOnTheFirstPixel) {
    for (const auto* profile : {"bcm2835", "sun6i"}) {
        TestStrip strip{"ws2812b", 5, {}, {.profile = profile, .mosi_high = true}};
        strip.show(solid(5, {255, 255, 255}));
        strip.show(solid(5, {0, 0, 0}));
        EXPECT_THAT(strip.frames(), ElementsAre(Each(255), Each(0))) << profile;
        EXPECT_GE(strip.leds().chain().one_wire().stray_bits, 2) << "the hazard was there";
    }
}

TEST(Controllers, WhereMosiIsKnownToRestLowTheLeadInIsShort) {
    TestStrip cautious{"ws2812b", 20};
    TestStrip informed{"ws2812b", 20, {{"ledstrip,mosi-idle-low"}}};
    expect_lights(cautious);
    expect_lights(informed);
    EXPECT_LT(informed.transfers().at(0).bytes.size() + 100,
              cautious.transfers().at(0).bytes.size());
}

TEST(Controllers, TheLastPixelOfALongClockedStripShowsAtOnce) {
    for (const auto& [chip, pixels] :
         {std::pair{"p9813", 1250U}, {"apa102", 240U}, {"sk9822", 240U}, {"lpd6803", 500U}}) {
        SCOPED_TRACE(chip);
        TestStrip strip{chip, pixels, {}, {.profile = "bcm2835"}};
        expect_lights(strip, 1);
        expect_lights(strip, 2);
    }
}

TEST(Controllers, Sk9822SoldAsApa102ShowsAtOnceToo) {
    TestStrip strip{"apa102", 240};
    strip.wire({"sk9822", 240});
    expect_lights(strip);
}

TEST(Controllers, TenApa102OnAChainOfTwentyLeaveTheRestDark) {
    TestStrip strip{"apa102", 10};
    strip.wire({"apa102", 20});
    auto frame = solid(10, {255, 255, 255});
    strip.show(frame);
    strip.show(frame);
    frame.resize(60, 0);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(frame), levels(frame)));
}

TEST(Controllers, ProbeWarnsOfAOneWireChipWithoutDma) {
    for (const auto* profile : {"bcm2835", "omap2-mcspi"}) {
        SCOPED_TRACE(profile);
        KernelLog log;
        const TestStrip clocked{"apa102", 5, {}, {.profile = profile, .dma = false}};
        EXPECT_THAT(log.lines("no DMA"), IsEmpty());

        TestStrip strip{"ws2812b", 5, {}, {.profile = profile, .dma = false}};
        EXPECT_THAT(log.lines("no DMA"), ElementsAre(HasSubstr(strip.spi_name())));
        EXPECT_EQ(strip.get("dma"), "0");
        // Each byte ends at rest, so the pauses between them do no harm.
        expect_lights(strip);
        EXPECT_GT(strip.transfers().at(0).pause, 0ns);
    }
}

TEST(Controllers, ProbeWarnsOfAStripThatSharesItsBus) {
    KernelLog log;
    const TestStrip alone{"p9813", 5};
    EXPECT_THAT(log.lines("shares its bus"), IsEmpty());

    const sim::Bus bus;
    bus.add_spidev(1);
    TestStrip strip{bus, "p9813", {{"chain-length", 5}}};
    EXPECT_THAT(log.lines("shares its bus"), ElementsAre(HasSubstr(strip.spi_name())));
    expect_lights(strip);
}

/// Sends frames as fast as the wire takes them.
void stream(const TestStrip& strip, std::size_t frames) {
    strip.show(noise(frames * strip.get_number("frame_bytes")));
}

std::int64_t late_frames(const TestStrip& strip) {
    return strip.get_number("statistics/late_frames");
}

// For exact counts. On the checking kernel interrupts can add 2 ms to a frame, and that makes a
// short one slow.
constexpr std::size_t steady_pixels = 1000;

// In repeatable time the gap between two transfers is as short as the driver can make it.
TEST(TimedControllers, AThousandShortFramesBackToBackAreAThousandOnTheLeds) {
    constexpr std::size_t count = 1000;
    constexpr std::size_t frame_bytes = 15;
    for (const auto& [chip, mosi_high] :
         {std::pair{"ws2812b", false}, {"ws2812b", true}, {"ws2801", false}, {"sk9822", false}}) {
        SCOPED_TRACE(testing::Message() << chip << ", MOSI high: " << mosi_high);
        TestStrip strip{chip, 5, {}, {.profile = "bcm2835", .mosi_high = mosi_high}};
        const auto all = noise(count * frame_bytes);
        strip.show(all);

        const auto frames = strip.frames();
        EXPECT_EQ(frames.size(), count);
        Levels shown;
        for (const auto& frame : frames) {
            shown.insert(shown.end(), frame.begin(), frame.end());
        }
        EXPECT_TRUE(shown == levels(all));
    }
}

TEST(TimedControllers, AClockThatDropsUnannouncedIsCountedAndNamedOnce) {
    KernelLog log;
    TestStrip strip{"ws2812b", steady_pixels, {}, {.profile = "bcm2835"}};
    stream(strip, 10);
    EXPECT_EQ(late_frames(strip), 0);

    strip.bus().drift_clock(200'000'000);
    strip.show(Bytes(10 * steady_pixels * 3, 0));
    strip.leds().tolerate_faults();
    EXPECT_THAT(strip.shown(), Each(255)) << "this is what the user sees";
    EXPECT_EQ(late_frames(strip), 10);

    strip.bus().drift_clock(500'000'000);
    stream(strip, 10);
    EXPECT_EQ(late_frames(strip), 10);

    strip.bus().drift_clock(200'000'000);
    stream(strip, 10);
    EXPECT_EQ(late_frames(strip), 20);
    EXPECT_THAT(log.lines("frames run late"), ElementsAre(HasSubstr("core_freq")));
}

TEST(TimedControllers, LateFramesAreNoticedOnASinglePixelAndWithLongGapsBetweenFrames) {
    const TestStrip strip{"ws2812b", 1, {}, {.profile = "bcm2835"}};
    strip.bus().drift_clock(200'000'000);
    // Enough for three alike in a row, even if interrupts draw out two of them.
    for (unsigned frame = 0; frame < 10; ++frame) {
        strip.show(noise(3, frame));
        std::this_thread::sleep_for(100ms);
    }
    // Probe's dark frame joins them if an interrupt made it slow.
    EXPECT_THAT(late_frames(strip), testing::AnyOf(10, 11));
}

TEST(TimedControllers, UnevenSlowFramesCountOnlyIfTheyLeadUpToEvenOnes) {
    const TestStrip strip{"ws2812b", steady_pixels, {}, {.profile = "bcm2835"}};
    const auto stream_unevenly = [&] {
        for (const auto hz : {100'000'000U, 250'000'000U, 150'000'000U, 50'000'000U}) {
            strip.bus().drift_clock(hz);
            stream(strip, 1);
        }
    };

    stream_unevenly();
    strip.bus().drift_clock(500'000'000);
    stream(strip, 1);
    stream_unevenly();
    EXPECT_EQ(late_frames(strip), 0);

    strip.bus().drift_clock(200'000'000);
    stream(strip, 10);
    EXPECT_EQ(late_frames(strip), 4 + 10);
}

TEST(TimedControllers, ABitBangedBusIsNamedOnce) {
    for (const auto* chip : {"ws2812b", "apa102"}) {
        SCOPED_TRACE(chip);
        KernelLog log;
        const TestStrip strip{chip, 60, {}, {.profile = "gpio"}};
        stream(strip, 20);
        EXPECT_GE(late_frames(strip), 15);
        EXPECT_THAT(log.lines("frames run late"), ElementsAre(HasSubstr("bit-banged")));
    }
}

TEST(TimedControllers, NoHealthyControllerHasLateFrames) {
    // 35 APA102 are just too few for McSPI's DMA, and so get its pauses. The checking kernel's own
    // work would use up the rest of so short a frame's slack.
    const std::uint32_t pixels = kernel_is_slow() ? 200 : 35;
    KernelLog log;
    for (const auto& board : boards) {
        const sim::Bus bus{board.bus()};
        for (const auto* chip : {"ws2812b", "ws2801", "apa102"}) {
            const TestStrip strip{bus, chip, {{"chain-length", pixels}}};
            stream(strip, 10);
            EXPECT_EQ(late_frames(strip), 0) << chip << " on " << board.name;
            bus.remove_device();
        }
    }
    EXPECT_THAT(log.lines("frames run late"), IsEmpty());
}

TEST(TimedControllers, ABusyCpuMakesNoFrameLate) {
    for (const auto* profile : {"bcm2835", "bcm2835aux"}) {
        SCOPED_TRACE(profile);
        KernelLog log;
        const TestStrip strip{"apa102", 60, {}, {.profile = profile}};

        // It outranks the controller's thread, and holds the CPU for longer than a frame takes.
        std::atomic<int> bursts = 0;
        std::jthread hog{[&](const std::stop_token& stop) {
            for (; !stop.stop_requested(); ++bursts) {
                std::this_thread::sleep_for(200us);
                const auto until = std::chrono::steady_clock::now() + 1500us;
                while (std::chrono::steady_clock::now() < until) {
                }
            }
        }};
        const sched_param top{.sched_priority = sched_get_priority_max(SCHED_FIFO)};
        ASSERT_EQ(pthread_setschedparam(hog.native_handle(), SCHED_FIFO, &top), 0);
        stream(strip, 12);
        EXPECT_GE(bursts, 10);
        EXPECT_EQ(late_frames(strip), 0);
        EXPECT_THAT(log.lines("frames run late"), IsEmpty());
    }
}

} // namespace
