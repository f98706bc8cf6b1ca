// SPDX-License-Identifier: MIT
// write(), close() and fsync(): the device as a stream of bytes.
#include "support/support.hpp"

#include <gmock/gmock.h>

#include <poll.h>
#include <sys/syscall.h>
#include <sys/uio.h>

namespace ledstrip::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Stream : public testing::Test {
protected:
    static constexpr std::size_t size = 30;

    TestStrip strip{"ws2812b", 10};
    const Bytes first = noise(size, 1);
    const Bytes second = noise(size, 2);
    const Bytes third = noise(size, 3);
};

off_t position(const File& file) {
    return ::lseek(file.fd(), 0, SEEK_CUR);
}

TEST(StreamChips, EachShowsWhatWasWrittenAndWhatWasMapped) {
    for (const auto& [chip, channels, full_scale] : {std::tuple{"p9813", 3U, 255U},
                                                     {"lpd6803", 3U, 31U},
                                                     {"ws2812b", 3U, 255U},
                                                     {"sk6812-rgbw", 4U, 255U}}) {
        SCOPED_TRACE(chip);
        TestStrip strip{chip, 256};
        // Each channel takes every value, and no two of a pixel the same.
        Bytes written(std::size_t{256} * channels);
        for (std::size_t i = 0; i < written.size(); ++i) {
            written[i] = static_cast<std::uint8_t>(i / channels + i % channels * 61);
        }
        const auto mapped = noise(written.size());

        const File file = strip.open();
        file.write(written);
        const Mapping mapping = file.map();
        mapping.draw(mapped);
        mapping.sync();
        EXPECT_THAT(strip.frames(),
                    ElementsAre(levels(written, full_scale), levels(mapped, full_scale)));
    }
}

TEST(StreamChips, ALongWriteShowsItsWholeFramesAndKeepsTheRest) {
    TestStrip strip{"p9813", 300, {{"spi-max-frequency", 15'000'000}}};
    const auto bytes = noise(262'144 + 656);
    const File file = strip.open(O_WRONLY);

    file.write(std::span{bytes}.first(262'144));
    auto frames = strip.frames();
    EXPECT_EQ(frames.size(), 291U);

    file.write(std::span{bytes}.subspan(262'144, 655));
    EXPECT_THAT(strip.frames(), IsEmpty());
    file.write(std::span{bytes}.last(1));
    frames.push_back(strip.frames().at(0));
    EXPECT_TRUE(frames == split(levels(bytes), 900));
}

TEST_F(Stream, AFrameLeavesWithItsLastByteAndNotBefore) {
    const File file = strip.open();
    for (std::size_t i = 0; i + 1 < size; ++i) {
        file.write(std::span{first}.subspan(i, 1));
    }
    EXPECT_EQ(position(file), 29);
    EXPECT_THAT(strip.transfers(), IsEmpty());
    EXPECT_EQ(file.frame(), Bytes(size)) << "staged bytes are the file's own";

    file.write(std::span{first}.last(1));
    EXPECT_EQ(position(file), 0);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first)));
}

TEST_F(Stream, WritevSplitsAndMergesFrames) {
    auto bytes = join({first, second, third});
    const std::array<iovec, 4> pieces{
        {{&bytes[0], 7}, {&bytes[7], 0}, {&bytes[7], 60}, {&bytes[67], 23}}};
    EXPECT_EQ(::writev(strip.open().fd(), pieces.data(), pieces.size()), 90);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(second), levels(third)));
}

TEST_F(Stream, TheFlagsThatShellsUseAreHarmless) {
    for (const int flags : {O_TRUNC, O_CREAT | O_TRUNC, O_APPEND, O_CREAT | O_APPEND}) {
        strip.show(first);
        const File file = strip.open(O_RDWR | flags);
        EXPECT_EQ(file.frame(), first);
        file.write(std::span{second}.first(4));
        file.write(std::span{second}.subspan(4));
        EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(second))) << flags;
    }
}

TEST_F(Stream, PwriteAndCloseChangeOnePixel) {
    strip.show(first);
    strip.open(O_WRONLY).write_at(15, {1, 2, 3});
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(patch(first, 15, {1, 2, 3}))));
}

TEST_F(Stream, CloseFlushesOnlyWholePixels) {
    strip.show(first);
    {
        const File file = strip.open();
        file.write_at(1, {1, 2, 3, 4, 5, 6});
        file.write_at(22, {8, 9});
        file.write_at(21, {7});
    }
    EXPECT_EQ(strip.shown(), levels(patch(patch(first, 3, {3, 4, 5}), 21, {7, 8, 9})));
}

TEST_F(Stream, CloseSendsNothingWithoutAWholePixelAndLeavesTheStripLit) {
    strip.open().write(first);
    strip.open().close();
    strip.open().write(Bytes{1, 2});
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first)));
}

TEST_F(Stream, OnlyTheLastCloseFlushes) {
    File file = strip.open();
    File duplicate{::dup(file.fd())};
    file.write(Bytes{1, 2, 3});
    file.close();
    EXPECT_THAT(strip.frames(), IsEmpty());
    duplicate.close();
    EXPECT_THAT(strip.frames(), ElementsAre(levels(patch(Bytes(size), 0, {1, 2, 3}))));
}

TEST_F(Stream, FsyncFlushesEveryStagedByteAndRewinds) {
    const File file = strip.open();
    file.write(Bytes{1, 2, 3, 4});
    file.sync();
    EXPECT_EQ(position(file), 0);
    file.write(Bytes{9});
    EXPECT_EQ(::fdatasync(file.fd()), 0);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(patch(Bytes(size), 0, {1, 2, 3, 4})),
                                            levels(patch(Bytes(size), 0, {9, 2, 3, 4}))));
}

TEST_F(Stream, FsyncSendsNothingIfNothingChanged) {
    const File file = strip.open();
    file.sync();
    file.write(first);
    file.sync();
    file.sync();
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first)));
}

TEST_F(Stream, FsyncWaitsForTheWireEvenIfNonblocking) {
    strip.bus().stick();
    const File file = strip.open(O_RDWR | O_NONBLOCK);
    file.write(first);
    file.write(second);
    file.write(Bytes{1, 2, 3});
    const auto before = strip.bus().status().transfers;

    Child syncer{[&] {
        file.sync();
        return static_cast<int>(strip.bus().status().transfers - before);
    }};
    EXPECT_TRUE(syncer.blocks_in(SYS_fsync));
    strip.bus().release();
    EXPECT_EQ(syncer.wait(), 3);
}

TEST_F(Stream, TwoFilesNeverMixTheirFrames) {
    const File one = strip.open();
    const File other = strip.open();
    one.write(std::span{first}.first(20));
    other.write(std::span{second}.first(10));
    one.write(std::span{first}.subspan(20));
    other.write(std::span{second}.subspan(10));
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(second)));
}

TEST_F(Stream, TheThirdFrameWaitsForRoomAndNoneIsDropped) {
    strip.bus().stick();
    const File file = strip.open();
    file.write(first);
    file.write(second);
    Child writer{[&] { return file.try_write(third); }};
    EXPECT_TRUE(writer.blocks_in(SYS_write));

    strip.bus().release();
    EXPECT_EQ(writer.wait(), 0);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(second), levels(third)));
}

TEST_F(Stream, NonblockingGivesEagainAndPollSaysWhenToGoOn) {
    strip.bus().stick();
    const File file = strip.open(O_RDWR | O_NONBLOCK);
    const auto bytes = join({first, second, third});
    EXPECT_EQ(file.poll(POLLIN | POLLOUT), POLLIN | POLLOUT);

    const auto taken = check(::write(file.fd(), bytes.data(), bytes.size()), "write");
    ASSERT_THAT(taken, testing::AllOf(testing::Ge(60), testing::Lt(90)));
    const auto rest = std::span{bytes}.subspan(static_cast<std::size_t>(taken));
    EXPECT_EQ(file.try_write(rest), EAGAIN);
    EXPECT_EQ(file.try_flush(), EAGAIN);
    EXPECT_EQ(file.poll(POLLIN | POLLOUT), POLLIN);

    Child poller{[&] { return file.poll(POLLOUT, 2 * patience); }};
    EXPECT_TRUE(poller.blocks_in(SYS_ppoll));
    strip.bus().release();
    EXPECT_EQ(poller.wait(), POLLOUT);
    file.write(rest);
    EXPECT_THAT(strip.frames(), ElementsAre(levels(first), levels(second), levels(third)));
}

TEST_F(Stream, NonblockingDoesNotWaitForAnotherWriterOfTheSameFile) {
    strip.bus().stick();
    const File file = strip.open();
    Child writer{[&] { return file.try_write(join({first, second, third})); }};
    ASSERT_TRUE(eventually([&] { return file.poll(POLLOUT) == 0; }));
    ASSERT_TRUE(writer.blocks_in(SYS_write));

    check(::fcntl(file.fd(), F_SETFL, O_NONBLOCK), "fcntl");
    EXPECT_EQ(file.try_write(Bytes{1}), EAGAIN);
    strip.bus().release();
}

TEST_F(Stream, ReadGivesTheFrameAndThenEndOfFile) {
    strip.show(first);
    const File file = strip.open();
    Bytes bytes(100);
    EXPECT_EQ(::read(file.fd(), bytes.data(), 10), 10);
    EXPECT_EQ(::read(file.fd(), &bytes[10], 90), 20);
    EXPECT_EQ(::read(file.fd(), bytes.data(), 100), 0);
    EXPECT_EQ(::pread(file.fd(), bytes.data(), 100, 1000), 0);
    EXPECT_EQ(bytes, join({first, Bytes(70)}));

    file.write(second);
    EXPECT_EQ(strip.shown(), levels(second)) << "from the end of the frame, a write starts at 0";
}

TEST_F(Stream, SeekMovesWithinTheFrame) {
    const File file = strip.open();
    EXPECT_EQ(::lseek(file.fd(), 0, SEEK_END), 30);
    EXPECT_EQ(error_of(::lseek(file.fd(), 1, SEEK_END)), EINVAL);
    EXPECT_EQ(error_of(::lseek(file.fd(), -1, SEEK_SET)), EINVAL);
    EXPECT_EQ(::lseek(file.fd(), -3, SEEK_CUR), 27);
    file.write(Bytes{1, 2, 3});
    EXPECT_THAT(strip.frames(), ElementsAre(levels(patch(Bytes(size), 27, {1, 2, 3}))));
}

TEST_F(Stream, BadOffsetsAndAddressesAreRefused) {
    File file = strip.open();
    const GuardedBuffer nothing{0};
    EXPECT_EQ(error_of(::pwrite(file.fd(), first.data(), 3, 31)), ENOSPC);
    EXPECT_EQ(error_of(::pwrite(file.fd(), first.data(), 3, off_t{1} << 32)), ENOSPC);
    EXPECT_EQ(error_of(::write(file.fd(), nothing.data(), size)), EFAULT);
    EXPECT_EQ(error_of(::read(file.fd(), nothing.data(), size)), EFAULT);
    EXPECT_EQ(::write(file.fd(), first.data(), 0), 0);
    EXPECT_EQ(position(file), 0);
    file.close();
    EXPECT_THAT(strip.transfers(), IsEmpty());
}

} // namespace
} // namespace ledstrip::test
