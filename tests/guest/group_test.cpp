// SPDX-License-Identifier: MIT
// Flushing several strips as one, through the ioctl and through ledstrip::Group.

#include "userspace/helpers.hpp"

#include <ledstrip/ledstrip.hpp>

#include <thread>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;

TEST(GroupFlush, SendsOneFrameOnAnyMixOfChipsAndLengths) {
    std::vector<TestStrip> strips;
    strips.emplace_back("ws2812b", 300);
    strips.emplace_back("p9813", 1);
    strips.emplace_back("sk6812-rgbw", 17);
    strips.emplace_back("ws2801", 64);
    TestStrip bystander{"apa102", 3};

    std::vector<File> files;
    std::vector<int> members;
    std::vector<Bytes> frames;
    for (const TestStrip& strip : strips) {
        const File& file = files.emplace_back(strip.open());
        members.push_back(file.fd());
        file.map().draw(frames.emplace_back(noise(file.info().frame_bytes, strip.number() + 1)));
    }
    files[1].flush();
    static_cast<void>(strips[1].frames());

    const GroupResult result = flush_group(bystander.open(O_WRONLY), members);
    ASSERT_EQ(result.error, 0);
    EXPECT_EQ(result.failed, -1);
    EXPECT_THAT(result.sequences, ElementsAre(2, 3, 2, 2));
    for (std::size_t i = 0; i < strips.size(); ++i) {
        files[i].map().draw(Bytes(frames[i].size()));
        EXPECT_THAT(strips[i].frames(), ElementsAre(levels(frames[i]))) << "member " << i;
    }
    EXPECT_THAT(bystander.transfers(), IsEmpty());
}

TEST(GroupFlush, TakesWhatAWriteOnlyMemberHasStaged) {
    TestStrip strip{"ws2812b", 2};
    const File file = strip.open(O_WRONLY);
    file.write(Bytes{1, 2, 3});
    ASSERT_EQ(flush_group(file, {file.fd()}).error, 0);
    file.write(Bytes{4, 5, 6, 7, 8, 9});
    EXPECT_THAT(strip.frames(), ElementsAre(Levels{1, 2, 3, 0, 0, 0}, Levels{4, 5, 6, 7, 8, 9}));
}

TEST(GroupFlush, ABadMemberFailsTheCallBeforeAnythingIsSent) {
    TestStrip first{"ws2812b", 2};
    TestStrip last{"p9813", 2};
    TestStrip other{"ws2812b", 2};
    const TestStrip gone{"ws2812b", 2};
    const File good = first.open();
    const File also_good = last.open();
    const File opened_twice = first.open();
    const File read_only = other.open(O_RDONLY);
    const File only_a_path = other.open(O_PATH);
    const File not_a_strip{"/dev/null", O_RDWR};
    const File unbound = gone.open();
    gone.unbind();

    const std::vector<std::pair<int, int>> cases{{not_a_strip.fd(), ENOTTY},
                                                 {read_only.fd(), EBADF},
                                                 {only_a_path.fd(), EBADF},
                                                 {-1, EBADF},
                                                 {999, EBADF},
                                                 {good.fd(), EINVAL},
                                                 {opened_twice.fd(), EINVAL},
                                                 {unbound.fd(), ENODEV}};
    for (const auto& [fd, error] : cases) {
        const GroupResult result = flush_group(good, {good.fd(), fd, also_good.fd()});
        EXPECT_EQ(result.error, error) << "fd " << fd;
        EXPECT_EQ(result.failed, 1) << "fd " << fd;
    }
    EXPECT_EQ(flush_group(read_only, {good.fd()}).error, EBADF);
    EXPECT_EQ(flush_group(unbound, {good.fd()}).error, ENODEV);
    EXPECT_EQ(flush_group(good, {}).error, EINVAL);
    EXPECT_EQ(flush_group(good, std::vector<int>(65, good.fd())).error, EINVAL);

    EXPECT_THAT(first.transfers(), IsEmpty());
    EXPECT_THAT(last.transfers(), IsEmpty());
    EXPECT_THAT(other.transfers(), IsEmpty());
    EXPECT_THAT(flush_group(good, {good.fd(), also_good.fd()}).sequences, ElementsAre(2, 2));
}

TEST(GroupFlush, AccessFollowsFromTheOpenFiles) {
    TestStrip strip{"ws2812b", 1};
    const File file = strip.open();
    file.map().draw({1, 2, 3});
    EXPECT_EQ(run_as(User::stranger(), [&] { return flush_group(file, {file.fd()}).error; }), 0);
    EXPECT_EQ(strip.shown(), (Levels{1, 2, 3}));
}

TEST(TimedGroupFlush, AnIdleMemberStartsWithTheBusyOne) {
    TestStrip idle{"ws2812b", 1};
    TestStrip busy{"ws2812b", 1000};
    const File idle_file = idle.open();
    const File busy_file = busy.open();
    busy_file.flush();
    ASSERT_EQ(flush_group(idle_file, {idle_file.fd(), busy_file.fd()}).error, 0);

    const auto on_idle = idle.transfers();
    const auto on_busy = busy.transfers();
    ASSERT_EQ(on_idle.size(), 1U);
    ASSERT_EQ(on_busy.size(), 2U);
    EXPECT_GE(on_idle[0].start, on_busy[0].end);
    EXPECT_LT(on_idle[0].start, on_busy[1].end);
}

TEST(GroupFlush, WithoutBlockingItIsAllOrNothing) {
    TestStrip idle{"ws2812b", 1};
    const TestStrip full{"ws2812b", 1};
    const File idle_file = idle.open(O_RDWR | O_NONBLOCK);
    const File full_file = full.open();
    full.bus().stick();
    full_file.flush();
    full_file.flush();
    EXPECT_EQ(flush_group(idle_file, {idle_file.fd(), full_file.fd()}).error, EAGAIN);
    full.bus().release();
    EXPECT_THAT(idle.transfers(), IsEmpty());
}

void flush_overlapping_groups(std::size_t rounds) {
    TestStrip a{"p9813", 4};
    TestStrip b{"p9813", 4};
    TestStrip c{"p9813", 4};
    TestStrip d{"p9813", 4};
    // In a process of their own, so that a deadlock fails the test instead of hanging it.
    Child child{[&] {
        const auto loop = [rounds](Group group) {
            for (std::size_t i = 0; i < rounds; ++i) {
                group.flush();
            }
            group.wait();
        };
        const std::jthread forwards{loop, Group{a.dev(), b.dev(), c.dev()}};
        const std::jthread backwards{loop, Group{d.dev(), c.dev(), b.dev()}};
        return 0;
    }};
    ASSERT_EQ(child.wait(5 * patience), 0);
    EXPECT_EQ(a.frames().size(), rounds);
    EXPECT_EQ(b.frames().size(), 2 * rounds);
    EXPECT_EQ(c.frames().size(), 2 * rounds);
    EXPECT_EQ(d.frames().size(), rounds);
}

TEST(GroupFlush, OverlappingGroupsFromTwoThreadsLoseNothing) {
    flush_overlapping_groups(40);
}

TEST(StressGroupFlush, OverlappingGroupsFromTwoThreadsLoseNothing) {
    flush_overlapping_groups(500);
}

TEST(GroupWrapper, FlushesSixtyFourStripsAndNoMore) {
    std::vector<TestStrip> leds;
    std::vector<Strip> members;
    for (std::size_t i = 0; i < Group::max_size; ++i) {
        members.emplace_back(leds.emplace_back(i % 2 == 0 ? "ws2812b" : "apa102", 1).dev());
    }
    Group group{std::move(members)};
    for (std::size_t i = 0; i < group.size(); ++i) {
        group[i].pixels()[0] = {static_cast<std::uint8_t>(i), 1, 2};
    }
    group.flush();
    group.wait();
    for (std::size_t i = 0; i < leds.size(); ++i) {
        EXPECT_THAT(leds[i].frames(), ElementsAre(ElementsAre(i, 1, 2)));
    }
    EXPECT_THROW(static_cast<void>(group[64]), std::out_of_range);

    std::vector<Strip> too_many;
    too_many.emplace_back(leds.emplace_back("p9813", 1).dev());
    std::ranges::move(group.strips(), std::back_inserter(too_many));
    EXPECT_THAT([&] { return Group{std::move(too_many)}; }, Refuses("1 to 64 strips, not 65"));
}

TEST(GroupWrapper, WaitsForTheSlowestMember) {
    const TestStrip quick{"ws2812b", 1};
    const TestStrip slow{"ws2812b", 1};
    Group group{quick.dev(), slow.dev()};
    EXPECT_TRUE(group.wait_for(0s));
    slow.bus().stick();
    group.flush();
    group[0].wait();
    EXPECT_FALSE(group.wait_for(5ms));
    slow.bus().release();
    EXPECT_TRUE(group.wait_for(patience));
}

TEST(GroupWrapper, ErrorsNameTheMember) {
    TestStrip good{"ws2812b", 1};
    const TestStrip bad{"ws2812b", 1};
    const std::string node = bad.dev();
    EXPECT_THAT(([&] {
                    return Group{node, good.dev(), node};
                }),
                Refuses(node + ": already in the group"));

    Group group{good.dev(), node};
    bad.bus().fail();
    group.flush();
    EXPECT_THAT([&] { group.wait(); }, FailsWith(EIO, node));
    group.flush();
    group.wait();

    bad.unbind();
    EXPECT_THAT([&] { group.flush(); }, FailsWith(ENODEV, node));
    EXPECT_EQ(good.frames().size(), 2U);

    bad.bind();
    group[1] = Strip{bad.dev()};
    EXPECT_TRUE(group.wait_for(0s));
    group.flush();
    EXPECT_TRUE(group.wait_for(std::chrono::seconds::max()));
    EXPECT_EQ(good.frames().size(), 1U);
}

} // namespace
} // namespace ledstrip::test
