// SPDX-License-Identifier: MIT
// The examples, and the recipes as docs/recipes.md has them.

#include "userspace/helpers.hpp"

#include <algorithm>
#include <map>
#include <sstream>

namespace ledstrip::test {
namespace {

TEST(Example, Fill) {
    EXPECT_THAT(run("ledstrip-example-fill"),
                Complains("/dev/ledstrip0: no such strip; is the overlay loaded?"));
    TestStrip strip{"ws2812b", 60};
    shell("ledstrip-example-fill");
    EXPECT_THAT(strip.frames(), ElementsAre(levels(solid(60, {255, 64, 0}))));
}

TEST(Example, Rainbow) {
    TestStrip strip{"sk6812-rgbw", 3};
    shell("ledstrip-example-rainbow " + strip.dev());
    const auto frames = strip.frames();
    ASSERT_EQ(frames.size(), 85U);
    EXPECT_EQ(frames[0], (Levels{255, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255, 0}));
    EXPECT_EQ(frames[1], (Levels{246, 9, 0, 0, 0, 246, 9, 0, 9, 0, 246, 0}));
}

TEST(Example, Group) {
    TestStrip top{"ws2812b", 2};
    TestStrip bottom{"sk6812-rgbw", 1};
    shell("ledstrip-example-group " + top.dev() + " " + bottom.dev());
    EXPECT_THAT(top.frames(),
                ElementsAre(Levels{255, 255, 255, 0, 0, 0}, Levels{0, 0, 0, 255, 255, 255}));
    EXPECT_THAT(bottom.frames(), ElementsAre(Levels{255, 255, 255, 0}, Levels{0, 0, 0, 0}));
    EXPECT_EQ(bottom.get("format"), "rgbw32");
}

TEST(Example, Hotplug) {
    const Udevd udevd;
    Background example{"ledstrip-example-hotplug shelf"};
    ASSERT_TRUE(example.prints("waiting for shelf"));
    TestStrip strip{"ws2812b", 2, {{"label", "shelf"}}};
    EXPECT_EQ(example.wait(), 0);
    EXPECT_EQ(strip.shown(), (Levels{0, 255, 0, 0, 0, 0}));
}

TEST(Example, DotInC) {
    for (const char* format : {"rgb24", "bgrw32", "rgb48"}) {
        TestStrip strip{"p9813", 2, {{"ledstrip,format", format}}};
        shell("ledstrip-example-dot " + strip.dev());
        EXPECT_THAT(strip.frames(),
                    ElementsAre(Levels{0, 255, 0, 0, 0, 0}, Levels{0, 0, 0, 0, 255, 0}))
            << format;
    }
}

TEST(Example, FadeInPython) {
    TestStrip strip{"ws2812b", 4};
    shell("userspace/examples/fade.py");
    const auto frames = strip.frames();
    ASSERT_EQ(frames.size(), 51U);
    EXPECT_EQ(frames.front(), Levels(12, 5));
    EXPECT_EQ(frames.back(), Levels(12, 255));
}

TEST(Example, TrafficLightInShell) {
    EXPECT_THAT(run("userspace/examples/traffic-light.sh"), Complains("no such strip"));
    TestStrip strip{"ws2812b", 3};
    shell("userspace/examples/traffic-light.sh");
    EXPECT_THAT(strip.frames(), ElementsAre(Levels{255, 0, 0, 0, 0, 0, 0, 0, 0},
                                            Levels{255, 0, 0, 255, 64, 0, 0, 0, 0},
                                            Levels{0, 0, 0, 0, 0, 0, 0, 255, 0}));
}

/// Each heading of the page that has a block of shell or Python, and a command that runs it.
std::map<std::string, std::string> recipes() {
    std::map<std::string, std::string> found;
    std::istringstream page{read_text(LEDSTRIP_SOURCE_DIR "/docs/recipes.md")};
    std::string heading;
    for (std::string line; std::getline(page, line);) {
        if (line.starts_with("## ")) {
            heading = line.substr(3);
        } else if (line == "```sh" || line == "```python") {
            std::string command = line == "```sh" ? "sh -e" : "python3";
            command += " /dev/fd/3 3<<'RECIPE'\n";
            while (std::getline(page, line) && line != "```") {
                command += line + "\n";
            }
            EXPECT_TRUE(found.emplace(heading, command + "RECIPE\n").second) << heading;
        }
    }
    return found;
}

/// The strip that the page assumes, and a user who is only in the group.
class Recipe : public testing::Test {
protected:
    std::string follow(const std::string& heading) {
        udevd_.settle();
        return shell("cd /tmp && " + recipes().at(heading), User::member());
    }

    const Udevd udevd_;
    TestStrip strip_{"ws2812b", 60};
};

TEST_F(Recipe, EachHasATestBelow) {
    using testing::Key;
    EXPECT_THAT(recipes(), testing::UnorderedElementsAre(
                               Key("A few pixels from the shell"),
                               Key("Save and restore the picture"), Key("Gamma and a power limit"),
                               Key("Python, by writing"), Key("Python, with no flush"),
                               Key("ffmpeg"), Key("Video on a matrix"), Key("A heartbeat")));
}

TEST_F(Recipe, Shell) {
    follow("A few pixels from the shell");
    Levels expected(180);
    expected[0] = expected[4] = expected[3 * 5 + 2] = 255;
    EXPECT_EQ(strip_.shown(), expected);
}

TEST_F(Recipe, SaveAndRestore) {
    const Bytes picture = noise(180);
    strip_.show(picture);
    follow("Save and restore the picture");
    EXPECT_THAT(strip_.frames(),
                ElementsAre(levels(picture), levels(solid(60, {255, 0, 0})), levels(picture)));
}

TEST_F(Recipe, PowerLimit) {
    const int reported_ma = std::stoi(follow("Gamma and a power limit"));
    const Levels shown = strip_.shown();
    EXPECT_THAT(shown, testing::Each(shown[0]));
    const double drawn_ma = 180 * 20.0 * shown[0] / 255;
    EXPECT_THAT(drawn_ma, testing::AllOf(testing::Ge(900), testing::Le(1000)));
    EXPECT_NEAR(reported_ma, drawn_ma, 1);
    EXPECT_EQ(strip_.get("gamma"), "2.2");
}

TEST_F(Recipe, PythonWrites) {
    follow("Python, by writing");
    const auto frames = strip_.frames();
    ASSERT_EQ(frames.size(), 60U);
    for (std::size_t dot = 0; dot < frames.size(); ++dot) {
        Levels expected(180);
        expected[3 * dot] = 255;
        expected[3 * dot + 1] = 64;
        EXPECT_EQ(frames[dot], expected);
    }
}

TEST_F(Recipe, PythonWithTheRefreshTimer) {
    follow("Python, with no flush");
    EXPECT_TRUE(eventually([&] { return strip_.shown() == levels(solid(60, {0, 0, 255})); }));
    EXPECT_EQ(strip_.get("refresh_hz"), "50");
}

// ffmpeg takes seconds to start in the guest.
using StressRecipe = Recipe;

TEST_F(StressRecipe, Ffmpeg) {
    follow("ffmpeg");
    const auto frames = strip_.frames();
    ASSERT_EQ(frames.size(), 25U);
    EXPECT_EQ(frames.front(), Levels(180, 0));
    EXPECT_GT(frames.back()[3 * 59], 200);
    EXPECT_LT(frames.back()[3 * 59 + 2], 10);
}

TEST_F(StressRecipe, VideoOnAMatrix) {
    follow("Video on a matrix");
    const auto frames = strip_.frames();
    ASSERT_EQ(frames.size(), 25U);
    // The picture is upright bars, so on the strip the second row mirrors the first.
    const auto pixel = [&](std::ptrdiff_t i) {
        return Levels(frames[0].begin() + 3 * i, frames[0].begin() + 3 * i + 3);
    };
    EXPECT_NE(pixel(0), pixel(9));
    for (std::ptrdiff_t column = 0; column < 10; ++column) {
        EXPECT_EQ(pixel(column), pixel(19 - column));
    }
}

TEST_F(Recipe, Heartbeat) {
    shell("modprobe --all led-class-multicolor ledtrig-heartbeat");
    follow("A heartbeat");
    const Levels red = levels(solid(60, {255, 0, 0}));
    std::ptrdiff_t beats = 0;
    EXPECT_TRUE(
        eventually([&] { return (beats += std::ranges::count(strip_.frames(), red)) >= 2; }));
}

} // namespace
} // namespace ledstrip::test
