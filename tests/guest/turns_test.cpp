// SPDX-License-Identifier: MIT
// What happens to a writer who finds the queue full.
#include "support/support.hpp"

#include <poll.h>
#include <sched.h>
#include <sys/syscall.h>

#include <algorithm>
#include <thread>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;

TEST(TimedTurns, APollerOfHigherPriorityCannotStarveABlockedWriter) {
    TestStrip strip{"ws2812b", 100};
    const std::string node = strip.dev();
    Child greedy{[&] {
        const sched_param priority{.sched_priority = 10};
        check(::sched_setscheduler(0, SCHED_FIFO, &priority), "sched_setscheduler");
        const File file{node, O_WRONLY | O_NONBLOCK};
        for (int sent = 0; sent < 500;) {
            static_cast<void>(file.poll(POLLOUT, patience));
            sent += file.try_write(Bytes(300, 1)) == 0 ? 1 : 0;
        }
        return 0;
    }};
    ASSERT_TRUE(eventually([&] { return strip.get_number("statistics/frames_sent") > 3; }));

    strip.open().write(Bytes(300, 2));
    ASSERT_EQ(greedy.wait(), 0);

    const auto frames = strip.frames();
    EXPECT_LT(std::ranges::find(frames, Levels(300, 2)) - frames.begin(), 250);
}

TEST(TimedTurns, ABlockedWriterCannotStarveAPoller) {
    const TestStrip strip{"ws2812b", 100};
    const File file = strip.open(O_WRONLY | O_NONBLOCK);
    const Child stream{[&]() -> int {
        const File own = strip.open();
        for (;;) {
            own.write(Bytes(30'000, 1));
        }
    }};
    ASSERT_TRUE(stream.blocks_in(SYS_write));

    for (int i = 0; i < 10; ++i) {
        ASSERT_EQ(file.poll(POLLOUT, 20ms), POLLOUT);
        ASSERT_EQ(file.try_write(Bytes(300, 2)), 0);
    }
}

// Opposite orders, and frames that take longer to render than a time slice.
TEST(TimedTurns, OverlappingGroupsNeverWaitForEachOther) {
    const TestStrip a{
        "p9813", 30'000, {{"spi-max-frequency", 15'000'000}, {"ledstrip,power-limit-ma", 100}}};
    const TestStrip b{
        "p9813", 30'000, {{"spi-max-frequency", 15'000'000}, {"ledstrip,power-limit-ma", 100}}};
    a.show(noise(90'000));
    b.show(noise(90'000));
    const auto flush = [](const TestStrip& first, const TestStrip& second) {
        const File one = first.open();
        const File two = second.open();
        const auto start = std::chrono::steady_clock::now();
        const int error = flush_group(one, {one.fd(), two.fd()}).error;
        return std::chrono::steady_clock::now() - start < 500ms ? error : ETIMEDOUT;
    };

    Child forward{[&] { return flush(a, b); }};
    Child backward{[&] { return flush(b, a); }};

    EXPECT_EQ(forward.wait(), 0);
    EXPECT_EQ(backward.wait(), 0);
}

TEST(TimedTurns, AMemberThatSticksLateDoesNotKeepTheOthersFromRefreshing) {
    // Either may be the one that is reserved first.
    for (const bool first_sticks : {false, true}) {
        const TestStrip a{"ws2812b", 1000};
        const TestStrip b{"ws2812b", 1000};
        const TestStrip& stuck = first_sticks ? a : b;
        const TestStrip& healthy = first_sticks ? b : a;
        healthy.set("refresh_hz", "10");
        const File one = a.open();
        const File two = b.open();

        stuck.bus().stick(1);
        const Child writer{[&] {
            stuck.open().write(Bytes(9000, 1));
            return 0;
        }};
        std::this_thread::sleep_for(10ms);
        const Child group{[&] { return flush_group(one, {one.fd(), two.fd()}).error; }};
        // The group lets go once a whole second has passed in which the wire did not move.
        std::this_thread::sleep_for(3s);

        const std::int64_t before = healthy.get_number("statistics/frames_sent");
        std::this_thread::sleep_for(1s);
        EXPECT_GE(healthy.get_number("statistics/frames_sent") - before, 9);
        stuck.bus().release();
    }
}

TEST(Turns, AGroupThatFindsNoRoomLeavesStagedBytesStaged) {
    TestStrip free{"p9813", 2};
    const TestStrip full{"p9813", 2};
    const File first = free.open(O_RDWR | O_NONBLOCK);
    const File second = full.open();
    full.bus().stick();
    second.flush();
    second.flush();
    first.write(Bytes{1, 2, 3});

    EXPECT_EQ(flush_group(first, {first.fd(), second.fd()}).error, EAGAIN);
    full.bus().release();

    EXPECT_EQ(first.frame(), Bytes(6));
    first.write(Bytes{4, 5, 6});
    EXPECT_EQ(free.frames(), std::vector(1, Levels{1, 2, 3, 4, 5, 6}));
}

} // namespace
} // namespace ledstrip::test
