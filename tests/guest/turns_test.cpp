// SPDX-License-Identifier: MIT
// What happens to a writer who finds the queue full.
#include "support/support.hpp"

#include <poll.h>
#include <sched.h>

#include <algorithm>

namespace ledstrip::test {
namespace {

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
