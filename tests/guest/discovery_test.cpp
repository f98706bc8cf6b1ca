// SPDX-License-Identifier: MIT
// Finding strips, hot-plug, and what the udev rules do under a real udevd.

#include "userspace/helpers.hpp"

#include <ledstrip/ledstrip.hpp>

#include <poll.h>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;
using testing::Value;

TEST(Discovery, ListsStripsByNumber) {
    EXPECT_THAT(list_devices(), IsEmpty());
    std::vector<TestStrip> strips;
    for (unsigned i = 0; i < 11; ++i) {
        strips.emplace_back("p9813", i + 1);
    }
    const auto devices = list_devices();
    ASSERT_EQ(devices.size(), strips.size());
    for (unsigned i = 0; i < devices.size(); ++i) {
        EXPECT_EQ(devices[i].index(), i);
        EXPECT_EQ(devices[i].path(), strips[i].dev());
        EXPECT_EQ(devices[i].bus(), strips[i].spi_name());
        EXPECT_EQ(devices[i].pixels(), i + 1);
    }
}

TEST(Discovery, DescribesAStrip) {
    const TestStrip one_wire{"sk6812-rgbw", 9, {{"label", "desk"}}};
    const TestStrip clocked{"apa102", 9, {}, {.dma = false}};
    const Device device{one_wire.dev()};
    EXPECT_EQ(device.label(), "desk");
    EXPECT_EQ(device.chip(), "sk6812-rgbw");
    EXPECT_EQ(device.channels(), 4U);
    EXPECT_EQ(device.clock_hz(), one_wire.get_number("clock_hz"));
    EXPECT_EQ(device.max_fps(), one_wire.get_number("max_fps"));
    EXPECT_EQ(device.sysfs_path(), std::filesystem::canonical(one_wire.sysfs()));
    EXPECT_TRUE(device.dma());

    const Timing timing = device.timing().value();
    EXPECT_EQ(timing.t0h.count(), one_wire.get_number("timing/t0h_ns"));
    EXPECT_EQ(timing.t1h.count(), one_wire.get_number("timing/t1h_ns"));
    EXPECT_EQ(timing.t0l.count(), one_wire.get_number("timing/t0l_ns"));
    EXPECT_EQ(timing.t1l.count(), one_wire.get_number("timing/t1l_ns"));
    EXPECT_EQ(timing.reset.count(), one_wire.get_number("timing/reset_us"));
    EXPECT_EQ(timing.symbol_bits, 4U);

    EXPECT_FALSE(Device{clocked.dev()}.dma());
    EXPECT_FALSE(Device{clocked.dev()}.timing());
}

TEST(Discovery, OpensByLabel) {
    EXPECT_THAT([] { return Strip::by_label("desk"); }, FailsWith(ENOENT, "is the overlay loaded"));
    const TestStrip unlabelled{"ws2812b", 1};
    TestStrip desk{"ws2812b", 1, {{"label", "my \"desk\"/左"}}};
    const TestStrip twin{"ws2812b", 1, {{"label", "twin"}}};
    const TestStrip other_twin{"ws2812b", 1, {{"label", "twin"}}};

    Strip strip = Strip::by_label("my \"desk\"/左");
    strip.pixels()[0] = {1, 2, 3};
    strip.flush();
    EXPECT_EQ(desk.shown(), (Levels{1, 2, 3}));

    EXPECT_THAT([] { return find_device("my"); }, FailsWith(ENOENT, "the labels are 'my \"desk"));
    EXPECT_THAT([] { return find_device(""); }, FailsWith(ENOENT, "no strip has the label ''"));
    EXPECT_THAT([] { return find_device("twin"); },
                FailsWith(ENOTUNIQ, twin.dev() + ", " + other_twin.dev()));
}

void expect_event(Monitor& monitor, Action action, const std::string& label) {
    const auto event = monitor.next_for(patience);
    ASSERT_TRUE(event);
    EXPECT_EQ(event->action, action);
    EXPECT_EQ(event->device.label(), label);
}

TEST(Hotplug, ReportsEachArrivalAndDepartureOnce) {
    const Udevd udevd;
    const TestStrip early{"ws2812b", 1, {{"label", "early"}}};
    udevd.settle();
    Monitor monitor;
    ASSERT_EQ(monitor.devices().size(), 1U);

    const TestStrip late{"ws2812b", 1, {{"label", "late"}}};
    pollfd request{monitor.fd(), POLLIN, 0};
    ASSERT_EQ(::poll(&request, 1, std::chrono::milliseconds{patience}.count()), 1);
    expect_event(monitor, Action::added, "late");
    EXPECT_TRUE(exists("/dev/ledstrip/by-label/late"));

    early.unbind();
    expect_event(monitor, Action::removed, "early");
    ASSERT_EQ(monitor.devices().size(), 1U);
    EXPECT_EQ(monitor.devices()[0].label(), "late");

    write_text(late.sysfs() + "/uevent", "add");
    udevd.settle();
    EXPECT_FALSE(monitor.next_for(0s));
    EXPECT_FALSE(monitor.next_for(2ms));
}

TEST(Hotplug, AStripThatUdevHasYetToHandleComesAsAnEvent) {
    const Udevd udevd;
    shell("udevadm control --stop-exec-queue");
    const TestStrip strip{"ws2812b", 1, {{"label", "held"}}};
    Monitor monitor;
    EXPECT_EQ(monitor.devices().size(), 0U);
    EXPECT_EQ(list_devices().size(), 1U);
    shell("udevadm control --start-exec-queue");
    expect_event(monitor, Action::added, "held");
}

TEST(Hotplug, WorksWithoutUdevd) {
    Monitor monitor;
    const TestStrip strip{"ws2812b", 7};
    // The kernel's own event is there as soon as the strip is.
    const auto event = monitor.next_for(0s);
    ASSERT_TRUE(event);
    EXPECT_EQ(event->action, Action::added);
    EXPECT_EQ(event->device.pixels(), 7U);
}

TEST(Udev, AMemberCanWriteMapFlushAndChangeSettings) {
    const Udevd udevd;
    TestStrip leds{"ws2812b", 1};
    udevd.settle();
    EXPECT_EQ(shell("stat -c '%a %U %G' " + leds.dev()), "660 root ledstrip\n");
    EXPECT_THAT(shell("grep CapEff /proc/self/status", User::member()),
                HasSubstr("0000000000000000"));

    const auto use_it = [&] {
        leds.open(O_WRONLY).write(Bytes{1, 2, 3});
        Strip strip{leds.dev()};
        strip.pixels()[0] = {255, 0, 255};
        strip.wait(strip.flush());
        strip.settings().set_brightness(10);
        return 0;
    };
    EXPECT_EQ(run_as(User::member(), use_it), 0);
    EXPECT_THAT(leds.frames(),
                ElementsAre(Levels{1, 2, 3}, Levels{255, 0, 255}, Levels{10, 0, 10}));

    const auto write_each = [&] {
        Settings settings{leds.dev()};
        for (const auto name : Settings::names()) {
            settings.set(name, settings.get(name));
        }
        return try_write_text(leds.sysfs() + "/uevent", "remove");
    };
    EXPECT_EQ(run_as(User::member(), write_each), EACCES);
}

TEST(Udev, AnyoneElseIsRefusedAndToldWhichGroupToJoin) {
    const Udevd udevd;
    TestStrip leds{"ws2812b", 1};
    udevd.settle();
    const std::string node = leds.dev();
    const auto refused = [](const std::function<void()>& attempt) {
        return run_as(User::stranger(), [&] {
                   return Value(attempt, FailsWith(EACCES, "join the group 'ledstrip'")) ? 0 : 1;
               }) == 0;
    };
    EXPECT_TRUE(refused([&] { Strip{node}.flush(); }));
    EXPECT_TRUE(refused([&] { static_cast<void>(Info{node}); }));
    EXPECT_TRUE(refused([&] { Settings{node}.set_brightness(1); }));
    EXPECT_EQ(run_as(User::stranger(), [&] { return error_of(::open(node.c_str(), O_WRONLY)); }),
              EACCES);
    EXPECT_THAT(leds.transfers(), IsEmpty());
}

TEST(Udev, AMemberCanDriveTheLedAndItsTrigger) {
    const Udevd udevd;
    shell("modprobe --all led-class-multicolor ledtrig-timer");
    TestStrip leds{"ws2812b", 1, {{"ledstrip,led-class"}}};
    const std::string in_led = "cd /sys/class/leds/ledstrip0:multicolor:indicator && ";
    udevd.settle();
    shell(in_led + "echo 1 2 3 >multi_intensity && echo 255 >brightness", User::member());
    EXPECT_TRUE(eventually([&] { return leds.shown() == Levels{1, 2, 3}; }));

    shell(in_led + "echo timer >trigger", User::member());
    udevd.settle();
    EXPECT_EQ(shell(in_led + "echo 123 >delay_on && cat delay_on", User::member()), "123\n");
    EXPECT_THAT(run(in_led + "echo none >trigger", User::stranger()),
                Complains("Permission denied"));
}

TEST(Udev, AnyLabelGivesOneLink) {
    const Udevd udevd;
    const std::vector<std::pair<std::string, std::string>> cases{
        {"desk", "desk"},
        {"under the desk", "under_the_desk"},
        {"Bob's \"big\" one", "Bob_s__big__one"},
        {"left/top", "left_top"},
        {"../../null", ".._.._null"},
        {"..", "__"},
        {".", "_"},
        {"кухня 台所", "кухня_台所"},
        {"$(id) %k *", "__id___k__"},
        {"a\xff", "a_"},
    };
    const TestStrip unlabelled{"p9813", 1};
    std::vector<TestStrip> strips;
    std::vector<std::string> links;
    for (const auto& [label, link] : cases) {
        strips.emplace_back("p9813", 1, sim::Properties{{"label", label}});
        links.push_back(link);
    }
    udevd.settle();
    ASSERT_THAT(list_folder("/dev/ledstrip/by-label"), testing::UnorderedElementsAreArray(links));
    for (std::size_t i = 0; i < links.size(); ++i) {
        EXPECT_EQ(std::filesystem::canonical("/dev/ledstrip/by-label/" + links[i]),
                  strips[i].dev());
    }

    strips.clear();
    udevd.settle();
    EXPECT_THAT(list_folder("/dev/ledstrip/by-label"), IsEmpty());
}

TEST(Udev, ALinkByPathStaysWithItsBusWhenTheNumberChanges) {
    const Udevd udevd;
    const sim::Bus bus;
    const TestStrip first{bus, "p9813", {{"chain-length", 1}}, 0};
    const TestStrip second{bus, "p9813", {{"chain-length", 2}}, 1};
    udevd.settle();
    const auto links = list_folder("/dev/ledstrip/by-path");
    ASSERT_EQ(links.size(), 2U);

    first.unbind();
    second.unbind();
    second.bind();
    first.bind();
    udevd.settle();
    ASSERT_EQ(second.number(), 0U);
    EXPECT_EQ(Info{"/dev/ledstrip/by-path/" + links[0]}.pixels(), 1U);
    EXPECT_EQ(Device{"/dev/ledstrip/by-path/" + links[1]}.pixels(), 2U);
}

} // namespace
} // namespace ledstrip::test
