// SPDX-License-Identifier: MIT
// The frames that the driver sends by itself: refresh, dithering, and going dark.
#include "support/support.hpp"

#include <gmock/gmock.h>

#include <sys/syscall.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <thread>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;
using std::this_thread::sleep_for;

// Of 1,000 frames at 100 Hz none is skipped, and the last are as prompt as the first.
void expect_no_tick_lost(const std::vector<sim::Transfer>& transfers) {
    ASSERT_GE(transfers.size(), 1000U);
    std::vector<std::chrono::nanoseconds> phases;
    for (int i = 0; i < 1000; ++i) {
        phases.push_back(transfers[i].start - i * 10ms);
    }
    EXPECT_LT(std::ranges::max(phases) - std::ranges::min(phases), 5ms);
    const auto drift = std::ranges::min(std::span{phases}.last(50)) -
                       std::ranges::min(std::span{phases}.first(50));
    EXPECT_LT(std::chrono::abs(drift), 50us);
}

TEST(TimedRefresh, ClocksOutTheMappingWithoutDriftAndIsSilentWhenOff) {
    TestStrip strip{"lpd6803", 50, {{"spi-max-frequency", 500'000}}};
    const Mapping memory = strip.open().map();
    memory.draw(noise(150));
    sleep_for(1s);
    EXPECT_TRUE(strip.transfers().empty());

    strip.set("refresh_hz", "100");
    sleep_for(10005ms);
    EXPECT_EQ(strip.shown(), levels(noise(150), 31));
    const auto transfers = strip.transfers();
    ASSERT_GE(transfers.size(), 990U);
    // Other work may delay a frame or cost a tick, but the grid stays where it is.
    std::vector<std::chrono::nanoseconds> phases;
    for (const auto& transfer : std::span{transfers}.first(990)) {
        phases.push_back((transfer.start - transfers[0].start + 5ms) % 10ms);
    }
    EXPECT_LT(
        std::chrono::abs(median(std::span{phases}.last(50)) - median(std::span{phases}.first(50))),
        200us);
    EXPECT_LT(transfers[989].start - transfers[0].start, 995 * 10ms);
    if (!kernel_is_slow()) {
        expect_no_tick_lost(transfers);
    }

    memory.draw(noise(150, 2));
    sleep_for(15ms);
    strip.set("refresh_hz", "0");
    EXPECT_EQ(strip.shown(), levels(noise(150, 2), 31));
    static_cast<void>(strip.transfers());
    sleep_for(1s);
    EXPECT_TRUE(strip.transfers().empty());
}

TEST(TimedRefresh, AtTheTopRateItStillLetsAWriterThrough) {
    TestStrip strip{"ws2812b", 300};
    const std::int64_t top = strip.get_number("max_fps");
    strip.set("refresh_hz", std::to_string(top));
    sleep_for(1s);
    // It renders only on an idle wire, which takes a few per cent on the checking kernel.
    EXPECT_GE(std::ssize(strip.frames()), kernel_is_slow() ? top * 9 / 10 : top - 1);

    const File file = strip.open();
    const auto start = now();
    for (unsigned seed = 1; seed <= 10; ++seed) {
        file.write(noise(900, seed));
    }
    EXPECT_LT(now() - start, 11 * 1000ms / top);
    const auto frames = strip.frames();
    for (unsigned seed = 1; seed <= 10; ++seed) {
        EXPECT_GE(std::ranges::count(frames, levels(noise(900, seed))), 1) << seed;
    }
}

// Input 1 at brightness 64 is a level of 0.251.
TestStrip quarter_lit() {
    return {"ws2812b", 8, {{"ledstrip,brightness", 64}}};
}

TEST(TimedDither, AQuarterStepIsLitInAQuarterOfTheFramesAndNeighboursTakeTurns) {
    TestStrip strip = quarter_lit();
    strip.show(solid(8, {1, 0, 255}));
    EXPECT_EQ(strip.shown(), levels(solid(8, {0, 0, 64})));
    static_cast<void>(strip.frames());

    strip.set("dither", "1");
    sleep_for(1s);
    auto frames = strip.frames();
    ASSERT_GE(frames.size(), 256U);
    frames.resize(256);

    for (std::size_t red = 0; red < 24; red += 3) {
        int lit = 0;
        for (const Levels& frame : frames) {
            lit += frame[red];
            ASSERT_EQ(frame[red + 1], 0);
            ASSERT_EQ(frame[red + 2], 64) << "a whole level stays steady";
            ASSERT_FALSE(red > 0 && frame[red] == 1 && frame[red - 3] == 1);
        }
        EXPECT_NEAR(lit, 64, 1);
    }
}

TEST(TimedDither, RepeatsTheFlushedFrameAndStopsWhenOff) {
    TestStrip strip = quarter_lit();
    strip.set("dither", "1");
    const Mapping memory = strip.open().map();
    memory.draw(solid(8, {0, 0, 255}));
    memory.sync();

    memory.draw(solid(8, {255, 255, 0}));
    sleep_for(100ms);
    EXPECT_EQ(strip.shown(), levels(solid(8, {0, 0, 64})));

    strip.set("dither", "0");
    sleep_for(10ms);
    EXPECT_GT(strip.transfers().size(), 30U);
    sleep_for(1s);
    EXPECT_TRUE(strip.transfers().empty());
}

TEST(TimedDark, Within100MsOfKillingABlockedWriter) {
    TestStrip strip{"ws2812b", 1000, {{"ledstrip,dark-on-close"}}};
    const std::string node = strip.dev();
    Child writer{[&]() -> int {
        const File file{node, O_WRONLY};
        const Bytes frame = solid(1000, {255, 255, 255});
        for (;;) {
            file.write(frame);
        }
    }};
    ASSERT_TRUE(writer.blocks_in(SYS_write));
    sleep_for(100ms);

    const auto killed = now();
    writer.signal(SIGKILL);
    EXPECT_EQ(writer.wait(), 128 + SIGKILL);
    sleep_for(200ms);

    EXPECT_LT(strip.transfers().back().end - killed, 100ms);
    EXPECT_EQ(strip.shown(), Levels(3000));
}

TEST(Dark, OnTheLastWritersCloseWhateverReadersDo) {
    TestStrip strip{"p9813", 1, {{"ledstrip,dark-on-close"}}};
    const File reader = strip.open(O_RDONLY);
    File first = strip.open();
    strip.show({1, 2, 3});
    EXPECT_EQ(strip.shown(), (Levels{1, 2, 3}));

    first.close();

    EXPECT_EQ(strip.shown(), Levels(3));
    EXPECT_EQ(reader.frame(), Bytes(3));
}

TEST(TimedDark, AfterATimeWithNoFrameUntilTheNextFlush) {
    TestStrip strip{"p9813", 1, {{"ledstrip,dark-after-ms", 500}}};
    const File file = strip.open();
    for (int i = 0; i < 4; ++i) {
        file.write(Bytes{1, 2, 3});
        sleep_for(490ms);
    }
    EXPECT_EQ(strip.frames(), std::vector(4, Levels{1, 2, 3}));

    sleep_for(30ms);
    EXPECT_EQ(strip.shown(), Levels(3));
    EXPECT_EQ(strip.get_number("current_ma"), 0);
    strip.set("gamma", "1.01");
    EXPECT_EQ(strip.shown(), Levels(3)) << "a setting is no frame";

    file.sync();
    EXPECT_EQ(strip.shown(), (Levels{1, 2, 3}));
}

TEST(TimedDark, NotWhileAProgramSyncsAStillPicture) {
    TestStrip strip{"p9813", 1, {{"ledstrip,dark-after-ms", 100}}};
    const Mapping memory = strip.open().map();
    memory.draw({1, 2, 3});
    for (int i = 0; i < 20; ++i) {
        memory.sync();
        sleep_for(30ms);
    }
    EXPECT_EQ(strip.frames(), std::vector(1, Levels{1, 2, 3}));
}

TEST(TimedRefresh, BacksOffFromAControllerThatKeepsFailing) {
    TestStrip strip{"p9813", 1, {{"ledstrip,refresh-hz", 1000}}};
    strip.bus().fail({.count = 100'000});
    sleep_for(2s);
    EXPECT_THAT(strip.get_number("statistics/errors"),
                testing::AllOf(testing::Gt(10), testing::Lt(25)));

    strip.bus().release();
    sleep_for(300ms);
    const std::int64_t sent = strip.get_number("statistics/frames_sent");
    sleep_for(100ms);
    // On the checking kernel an interrupt can outlast a tick.
    EXPECT_GE(strip.get_number("statistics/frames_sent") - sent, kernel_is_slow() ? 90 : 99);
}

TEST(TimedDither, DoesNotPutAGroupOutOfStep) {
    const TestStrip busy{"ws2812b", 300, {{"ledstrip,dither"}}};
    TestStrip plain{"ws2812b", 1000};
    sim::Capture capture{busy.bus().number()};
    const File first = busy.open();
    const File second = plain.open();
    for (int i = 0; i < 10; ++i) {
        ASSERT_EQ(flush_group(first, {first.fd(), second.fd()}).error, 0);
    }

    const auto leads = plain.transfers();
    const auto others = capture.drain();
    ASSERT_EQ(leads.size(), 10U);
    for (const auto& lead : leads) {
        EXPECT_TRUE(std::ranges::any_of(others, [&](const auto& other) {
            return std::chrono::abs(other.start - lead.start) < 1ms;
        }));
    }
}

TEST(TimedDark, TheRefreshTimerDoesNotHideADeadProgram) {
    TestStrip strip{"p9813", 1, {{"ledstrip,dark-after-ms", 200}, {"ledstrip,refresh-hz", 50}}};
    const Mapping memory = strip.open().map();

    for (const Bytes& frame : {Bytes{1, 2, 3}, Bytes{4, 5, 6}}) {
        memory.draw(frame);
        sleep_for(150ms);
        EXPECT_EQ(strip.shown(), levels(frame));
        sleep_for(150ms);
        EXPECT_EQ(strip.shown(), Levels(3));
    }
}

TEST(Dark, AtUnbindUnlessTheStripIsToStayLit) {
    for (const bool stay : {false, true}) {
        TestStrip strip{"ws2812b", 1};
        strip.set("stay_lit", stay ? "1" : "0");
        strip.show({1, 2, 3});
        ASSERT_EQ(strip.shown(), (Levels{1, 2, 3}));

        strip.unbind();

        EXPECT_EQ(strip.shown(), stay ? (Levels{1, 2, 3}) : Levels(3));
    }
}

} // namespace
} // namespace ledstrip::test
