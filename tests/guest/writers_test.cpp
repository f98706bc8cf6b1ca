// SPDX-License-Identifier: MIT
// Several writers on one strip, and writers whose memory lets them down.
#include "support/support.hpp"

#include <gmock/gmock.h>

#include <future>
#include <random>

#include <sys/syscall.h>

namespace ledstrip::test {
namespace {

using testing::ElementsAre;

// Two processes each send `count` solid frames in odd-sized pieces. A frame's colour says whose
// it is, and which.
void race_two_writers(unsigned count) {
    constexpr std::size_t pixels = 8;
    TestStrip strip{"p9813", pixels, {{"spi-max-frequency", 15'000'000}}};

    const auto send = [&](std::uint8_t writer) {
        Bytes film;
        for (unsigned n = 0; n < count; ++n) {
            const auto frame = solid(
                pixels, {writer, static_cast<std::uint8_t>(n >> 8U), static_cast<std::uint8_t>(n)});
            film.insert(film.end(), frame.begin(), frame.end());
        }
        const File file = strip.open(O_WRONLY);
        std::mt19937 random{writer};
        for (std::span rest{film}; !rest.empty();) {
            const auto size = std::min<std::size_t>(rest.size(), 1 + 2 * (random() % 30));
            file.write(rest.first(size));
            rest = rest.subspan(size);
        }
        return 0;
    };

    // The race must not be over before the second writer has started.
    strip.bus().stick();
    Child one{[&] { return send(0); }};
    Child other{[&] { return send(1); }};
    ASSERT_TRUE(one.blocks_in(SYS_write) && other.blocks_in(SYS_write));
    strip.bus().release();
    ASSERT_EQ(one.wait(10 * patience), 0);
    ASSERT_EQ(other.wait(10 * patience), 0);

    std::array<unsigned, 2> seen{};
    unsigned turns = 0;
    std::uint16_t last_writer = 0;
    for (const auto& frame : strip.frames()) {
        const auto writer = frame[0];
        ASSERT_TRUE(std::equal(frame.begin() + 3, frame.end(), frame.begin()))
            << "a mixed frame: " << testing::PrintToString(frame);
        ASSERT_EQ(frame[1] * 256U + frame[2], seen.at(writer)++);
        turns += std::exchange(last_writer, writer) != writer ? 1 : 0;
    }
    EXPECT_THAT(seen, ElementsAre(count, count));
    EXPECT_GE(turns, 2U) << "the writers never overlapped";
}

TEST(Writers, TwoProcessesNeverMixOrLoseAFrame) {
    race_two_writers(300);
}

TEST(StressWriters, NorInTenThousandFramesEach) {
    race_two_writers(10'000);
}

TEST(Writers, ABadAddressEndsAWriteAfterTheBytesThatWereThere) {
    TestStrip strip{"ws2812b", 10};
    const auto film = noise(90);
    const GuardedBuffer readable{44};
    std::copy_n(film.begin(), 44, readable.data());

    const File file = strip.open();
    const auto taken = ::write(file.fd(), readable.data(), film.size());
    ASSERT_THAT(taken, testing::AllOf(testing::Ge(30), testing::Le(44)));
    strip.show(Bytes(30, 7));
    file.write(std::span{film}.subspan(static_cast<std::size_t>(taken)));

    const auto frames = split(levels(film), 30);
    EXPECT_THAT(strip.frames(), ElementsAre(frames[0], Levels(30, 7), frames[1], frames[2]));
}

TEST(Writers, ABadAddressSpoilsNothingThatWasStaged) {
    TestStrip strip{"ws2812b", 2};
    const GuardedBuffer nothing{0};
    const File file = strip.open();
    file.write(Bytes{1, 2, 3, 4, 5});
    EXPECT_EQ(error_of(::pwrite(file.fd(), nothing.data(), 4, 0)), EFAULT);
    file.write(Bytes{6});
    EXPECT_THAT(strip.frames(), ElementsAre(Levels{1, 2, 3, 4, 5, 6}));
}

TEST(Writers, MayWriteFromAndReadIntoTheStripsOwnMapping) {
    TestStrip strip{"ws2812b", 10};
    const File file = strip.open();
    strip.show(noise(30));
    // Fresh mappings, so that the kernel itself takes the first fault on them.
    file.write(file.map().bytes());
    EXPECT_EQ(::pread(file.fd(), file.map().bytes().data(), 30, 0), 30);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(noise(30)), levels(noise(30))));
}

// A call whose buffer stalls is stopped inside the driver for as long as its owner likes.
class StalledCaller : public testing::TestWithParam<std::string> {
protected:
    static int call(const File& file, std::uint8_t* buffer) {
        const auto& name = GetParam();
        ledstrip_group group{reinterpret_cast<std::uintptr_t>(buffer), 1, 0, 0, {}};
        return name == "write"   ? error_of(::write(file.fd(), buffer, 30))
               : name == "read"  ? error_of(::read(file.fd(), buffer, 30))
               : name == "info"  ? file.try_ioctl(LEDSTRIP_IOC_GET_INFO, buffer)
               : name == "flush" ? file.try_ioctl(LEDSTRIP_IOC_FLUSH, buffer)
               : name == "wait"  ? file.try_ioctl(LEDSTRIP_IOC_WAIT, buffer)
                                 : file.try_ioctl(LEDSTRIP_IOC_FLUSH_GROUP, &group);
    }
};

TEST_P(StalledCaller, HoldsUpNeitherOtherWritersNorSettingsNorUnbinding) {
    TestStrip strip{"ws2812b", 10};
    const File file = strip.open();
    const StallingPage page;
    auto stalled = std::async(std::launch::async, [&] { return call(file, page.data()); });
    EXPECT_TRUE(page.stalls_somebody());

    auto others = std::async(std::launch::async, [&] {
        strip.show(noise(30));
        EXPECT_EQ(strip.open().map().copy(), noise(30));
        EXPECT_EQ(strip.shown(), levels(noise(30)));
        strip.set("brightness", "9");
        static_cast<void>(strip.try_set("format", "rgb48"));
        strip.unbind();
    });
    EXPECT_EQ(others.wait_for(patience), std::future_status::ready);

    const ledstrip_group_member member{file.fd(), 0, 0};
    page.supply(GetParam() == "group" ? bytes_of(member) : Bytes{});
    others.get();
    // A call that only had its result left to copy may still succeed.
    EXPECT_THAT(stalled.get(), testing::AnyOf(ENODEV, 0));
    EXPECT_EQ(file.try_sync(), ENODEV);
}

INSTANTIATE_TEST_SUITE_P(, StalledCaller,
                         testing::Values("write", "read", "info", "flush", "wait", "group"),
                         [](const auto& instance) { return instance.param; });

TEST(Writers, AStalledWriteStillShowsWhole) {
    TestStrip strip{"ws2812b", 10};
    const File file = strip.open();
    const StallingPage page;
    file.write(Bytes(12, 1));
    auto stalled = std::async(std::launch::async, [&] { file.write({page.data(), 18}); });
    EXPECT_TRUE(page.stalls_somebody());

    EXPECT_NO_THROW(strip.show(Bytes(30, 2)));
    EXPECT_EQ(strip.try_set("format", "rgbw32"), EBUSY);
    page.supply(Bytes(18, 1));
    stalled.get();
    EXPECT_THAT(strip.frames(), ElementsAre(Levels(30, 2), Levels(30, 1)));
}

} // namespace
} // namespace ledstrip::test
