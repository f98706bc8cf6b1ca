// SPDX-License-Identifier: MIT
// Tests that each need a guest of their own kind; portability.mk picks them by name.

#include "support/support.hpp"

#include <cerrno>
#include <numeric>

#include <unistd.h>

namespace ledstrip::test {
namespace {

Levels client_frame(std::size_t pixels, int number) {
    Bytes frame(3 * pixels);
    std::iota(frame.begin(), frame.end(), static_cast<std::uint8_t>(50 * number));
    return levels(frame);
}

TEST(Arm32Program, WritesMapsAndUsesEveryIoctl) {
    TestStrip first{"ws2812b", 100};
    TestStrip second{"p9813", 7};

    EXPECT_EQ(shell("arm32-client " + first.dev() + " " + second.dev()),
              "32 bits, ws2812b 100, p9813 7, frames 4 5 2, failed -1\n");

    EXPECT_EQ(first.frames(), (std::vector{client_frame(100, 1), client_frame(100, 2),
                                           client_frame(100, 3), client_frame(100, 4)}));
    EXPECT_EQ(second.frames(), std::vector<Levels>{client_frame(7, 4)});
}

TEST(LargePages, AreWhatTheKernelHas) {
    EXPECT_EQ(sysconf(_SC_PAGESIZE), 16384);
}

TEST(WithoutMulticolorClass, StripWorksAndRefusesOnlyThatSetting) {
    ASSERT_NE(run("modprobe led-class-multicolor").status, 0);
    TestStrip strip{"ws2812b", 10};

    EXPECT_EQ(strip.try_set("led_class", "1"), EOPNOTSUPP);

    EXPECT_EQ(strip.get("led_class"), "0");
    strip.show(noise(30));
    EXPECT_EQ(strip.shown(), levels(noise(30)));
}

} // namespace
} // namespace ledstrip::test
