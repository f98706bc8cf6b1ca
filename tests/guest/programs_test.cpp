// SPDX-License-Identifier: MIT
// Programs that know nothing of LEDs light a strip.
#include "support/support.hpp"

#include <gmock/gmock.h>

namespace ledstrip::test {
namespace {

using testing::ElementsAre;

class OrdinaryPrograms : public testing::Test {
protected:
    static constexpr std::size_t frame_bytes = 300;

    void SetUp() override { write_text("/tmp/film.rgb", {film.begin(), film.end()}); }
    void TearDown() override { ::unlink("/tmp/film.rgb"); }

    /// In `command`, $STRIP is the device.
    void play(const std::string& command) const { shell("STRIP=" + strip.dev() + "\n" + command); }

    TestStrip strip{"ws2812b", 100};
    // Longer than the buffers of Python and of stdio, and no multiple of them.
    const Bytes film = noise(40 * frame_bytes);
    const std::vector<Levels> frames = split(levels(film), frame_bytes);
};

TEST_F(OrdinaryPrograms, CatPlaysAFileAndReadsTheFrameBack) {
    play("cat /tmp/film.rgb >$STRIP");
    EXPECT_EQ(strip.frames(), frames);
    EXPECT_EQ(shell("cat " + strip.dev()), std::string(film.end() - frame_bytes, film.end()));
}

TEST_F(OrdinaryPrograms, DdPlaysItInBlocksThatIgnoreFrames) {
    play("dd if=/tmp/film.rgb of=$STRIP bs=256");
    EXPECT_EQ(strip.frames(), frames);
}

TEST_F(OrdinaryPrograms, PrintfSetsOnePixel) {
    const auto before = noise(frame_bytes);
    strip.show(before);
    play(R"(printf '\377\100\000' >$STRIP)");
    EXPECT_THAT(strip.frames(),
                ElementsAre(levels(before), levels(patch(before, 0, {255, 64, 0}))));
}

TEST_F(OrdinaryPrograms, PythonWritesThroughItsBuffer) {
    play(R"(python3 -IS - $STRIP <<'END'
import sys
film = open("/tmp/film.rgb", "rb").read()
with open(sys.argv[1], "wb") as strip:
    for at in range(0, len(film), 3):
        strip.write(film[at:at + 3])
END)");
    EXPECT_EQ(strip.frames(), frames);
}

TEST_F(OrdinaryPrograms, PythonFlushesAMapping) {
    play(R"(python3 -IS - $STRIP <<'END'
import mmap, sys
with open(sys.argv[1], "r+b") as strip, open("/tmp/film.rgb", "rb") as film:
    pixels = mmap.mmap(strip.fileno(), 300)
    while frame := film.read(300):
        pixels[:] = frame
        pixels.flush()
END)");
    EXPECT_EQ(strip.frames(), frames);
}

TEST_F(OrdinaryPrograms, FfmpegPlaysRawVideo) {
    // Reading the film as bgr24 makes ffmpeg convert it, and not merely copy it.
    play("ffmpeg -nostdin -loglevel error -f rawvideo -pix_fmt bgr24 -s 100x1 -i /tmp/film.rgb"
         " -f rawvideo -pix_fmt rgb24 -y $STRIP");
    auto converted = film;
    for (std::size_t i = 0; i < converted.size(); i += 3) {
        std::swap(converted[i], converted[i + 2]);
    }
    EXPECT_EQ(strip.frames(), split(levels(converted), frame_bytes));
}

} // namespace
} // namespace ledstrip::test
