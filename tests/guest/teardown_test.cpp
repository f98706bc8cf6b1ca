// SPDX-License-Identifier: MIT
// Strips that go away under their users.
#include "support/boot_state.hpp"
#include "support/support.hpp"

#include <gmock/gmock.h>

#include <barrier>
#include <filesystem>
#include <future>
#include <random>
#include <thread>

#include <poll.h>
#include <sys/syscall.h>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;
using testing::AnyOf;
using testing::Each;
using testing::ElementsAre;
using testing::IsEmpty;

class Unbind : public testing::Test {
protected:
    TestStrip strip{"ws2812b", 10};
    const Bytes frame = noise(30);
};

TEST_F(Unbind, TurnsTheStripDarkAfterTheFramesThatWereQueued) {
    strip.open().write(join({frame, frame}));
    strip.unbind();
    EXPECT_THAT(strip.frames(), ElementsAre(levels(frame), levels(frame), Levels(30)));
    EXPECT_THAT(list_folder("/sys/class/ledstrip"), IsEmpty());
    EXPECT_FALSE(exists("/dev/ledstrip0"));
}

TEST_F(Unbind, SoDoesRemovingTheController) {
    strip.show(frame);
    strip.bus().remove();
    EXPECT_THAT(strip.frames(), ElementsAre(levels(frame), Levels(30)));
}

TEST_F(Unbind, EveryCallGivesEnodev) {
    File file = strip.open();
    file.write(Bytes{1, 2, 3});
    strip.unbind();
    static_cast<void>(strip.transfers());

    Bytes buffer(30);
    ledstrip_info info{};
    EXPECT_EQ(file.try_write(frame), ENODEV);
    EXPECT_EQ(file.try_write(Bytes{1}), ENODEV);
    EXPECT_EQ(error_of(::read(file.fd(), buffer.data(), buffer.size())), ENODEV);
    EXPECT_EQ(error_of(::lseek(file.fd(), 0, SEEK_SET)), ENODEV);
    EXPECT_EQ(file.try_sync(), ENODEV);
    EXPECT_EQ(file.try_flush(), ENODEV);
    EXPECT_EQ(file.try_wait(), ENODEV);
    EXPECT_EQ(file.try_ioctl(LEDSTRIP_IOC_GET_INFO, &info), ENODEV);
    EXPECT_EQ(flush_group(file, {file.fd()}).error, ENODEV);
    EXPECT_EQ(::mmap(nullptr, 30, PROT_READ, MAP_SHARED, file.fd(), 0), MAP_FAILED);
    EXPECT_EQ(errno, ENODEV);
    EXPECT_EQ(file.poll(POLLIN | POLLOUT), POLLHUP | POLLERR);

    file.close();
    EXPECT_THAT(strip.transfers(), IsEmpty());
}

TEST_F(Unbind, AnOldMappingStaysValidAndNeverReachesTheNewStrip) {
    const File old_file = strip.open();
    const Mapping old_mapping = old_file.map();
    strip.unbind();
    strip.bind();

    old_mapping.draw(frame);
    EXPECT_EQ(error_of(::msync(old_mapping.bytes().data(), 30, MS_SYNC)), ENODEV);
    EXPECT_EQ(old_file.try_flush(), ENODEV);
    strip.open().flush();
    EXPECT_THAT(strip.shown(), Each(0));

    strip.bus().remove();
    EXPECT_EQ(old_mapping.copy(), frame);
}

TEST_F(Unbind, WakesEveryWaiterEvenWhileTheControllerIsStuck) {
    strip.bus().stick();
    const File file = strip.open();
    file.write(join({frame, frame}));

    Child writer{[&] { return strip.open().try_write(frame); }};
    Child syncer{[&] { return strip.open().try_sync(); }};
    Child waiter{[&] { return file.try_wait(); }};
    Child group{[&] { return flush_group(file, {file.fd()}).error; }};
    Child poller{[&] { return file.poll(POLLOUT, 2 * patience); }};
    ASSERT_TRUE(writer.blocks_in(SYS_write) && syncer.blocks_in(SYS_fsync) &&
                waiter.blocks_in(SYS_ioctl) && group.blocks_in(SYS_ioctl) &&
                poller.blocks_in(SYS_ppoll));

    auto unbinding = std::async(std::launch::async, [&] { strip.unbind(); });
    for (auto* child : {&writer, &syncer, &waiter, &group}) {
        EXPECT_NO_THROW(EXPECT_EQ(child->wait(), ENODEV));
    }
    EXPECT_NO_THROW(EXPECT_EQ(poller.wait(), POLLHUP | POLLERR));

    strip.bus().release();
    unbinding.get();
    EXPECT_THAT(strip.shown(), Each(0));
}

int try_rmmod(const char* module) {
    return error_of(::syscall(SYS_delete_module, module, O_NONBLOCK));
}

TEST(Rmmod, IsRefusedWhileAFileOrAMappingIsLeft) {
    const TestStrip strip{"ws2812b", 10};
    File file = strip.open();
    EXPECT_EQ(try_rmmod("ledstrip"), EWOULDBLOCK);
    EXPECT_EQ(try_rmmod("ledstrip_sim"), EWOULDBLOCK);
    {
        const Mapping mapping = file.map();
        file.close();
        EXPECT_EQ(try_rmmod("ledstrip"), EWOULDBLOCK);
        strip.unbind();
        EXPECT_EQ(try_rmmod("ledstrip"), EWOULDBLOCK);
    }
    EXPECT_EQ(read_text("/sys/module/ledstrip/refcnt"), "0");
}

TEST(Rmmod, OtherwiseDarkensTheStripsAndLeavesNothingBehind) {
    // Else udev might load the driver again as soon as it has gone.
    const WithoutUdev quiet;
    {
        TestStrip strip{"ws2812b", 10, {{"ledstrip,refresh-hz", 100}}};
        strip.show(noise(30));
        ASSERT_EQ(try_rmmod("ledstrip"), 0);
        EXPECT_THAT(strip.shown(), Each(0));
    }
    EXPECT_EQ(try_rmmod("ledstrip_sim"), 0);
    EXPECT_FALSE(exists("/sys/class/ledstrip") || exists("/sys/class/ledstrip-sim"));
    EXPECT_THAT(read_text("/proc/devices"), testing::Not(testing::HasSubstr("ledstrip")));

    shell("insmod $LEDSTRIP_MODULES/ledstrip.ko && insmod $LEDSTRIP_MODULES/ledstrip-sim.ko");
    EXPECT_EQ(list_folder("/sys/class/ledstrip"), strips_at_boot());
    unbind_device_tree_buses();
}

// Threads that use one strip in every way, from when it comes until they are told that it went.
class Crowd {
public:
    Crowd() {
        for (std::size_t i = 0; i < roles.size(); ++i) {
            threads_.emplace_back([this, i] { serve(roles.at(i)); });
        }
    }
    Crowd(const Crowd&) = delete;
    Crowd& operator=(const Crowd&) = delete;
    ~Crowd() {
        node_.clear();
        step_.arrive_and_wait();
    }

    /// Puts the crowd to work on `node`, and calls `remove` under it.
    void round(const std::string& node, const std::function<void()>& remove) {
        const auto name = node.substr(node.rfind('/') + 1);
        node_ = node;
        sysfs_ = "/sys/class/ledstrip/" + name + "/";
        write_text(sysfs_ + "refresh_hz", "200");
        write_text(sysfs_ + "led_class", "1");
        const auto led = "/sys/class/leds/" + name + ":multicolor:indicator/";
        write_text(led + "trigger", "timer");
        write_text(led + "delay_on", "1");
        write_text(led + "delay_off", "1");

        step_.arrive_and_wait(); // They open the strip.
        step_.arrive_and_wait(); // They start.
        std::this_thread::sleep_for(1us * (random_() % 4000));
        EXPECT_NO_THROW(remove());
        step_.arrive_and_wait(); // All have seen it go.
    }

private:
    using Role = void (Crowd::*)(const File&, const Mapping&) const;

    void serve(Role role) {
        while (step_.arrive_and_wait(), !node_.empty()) {
            {
                const File file{node_, O_RDWR};
                const Mapping mapping = file.map();
                step_.arrive_and_wait();
                (this->*role)(file, mapping);
            }
            step_.arrive_and_wait();
        }
    }

    static int first_error(const std::function<int()>& call) {
        int error = 0;
        while (error == 0) {
            error = call();
        }
        return error;
    }

    void write(const File& file, const Mapping& /*unused*/) const {
        EXPECT_EQ(first_error([&] { return file.try_write(film_); }), ENODEV);
    }

    void poll(const File& file, const Mapping& /*unused*/) const {
        EXPECT_EQ(file.poll(0, patience), POLLHUP | POLLERR) << node_;
    }

    void flush_with_another(const File& file, const Mapping& /*unused*/) const {
        const std::vector members{partner_file_.fd(), file.fd()};
        EXPECT_EQ(first_error([&] { return flush_group(partner_file_, members).error; }), ENODEV);
    }

    void draw(const File& /*unused*/, const Mapping& mapping) const {
        const auto draw_and_sync = [&] {
            ++mapping.bytes()[0];
            return error_of(::msync(mapping.bytes().data(), 1, MS_SYNC));
        };
        EXPECT_EQ(first_error(draw_and_sync), ENODEV) << node_;
        mapping.draw(Bytes{1, 2, 3});
    }

    // Each turn closes a file with a pixel staged.
    void reopen(const File& /*unused*/, const Mapping& /*unused*/) const {
        const auto visit = [&] {
            const File own{::open(node_.c_str(), O_WRONLY | O_CLOEXEC)};
            return own.fd() < 0 ? errno : own.try_write(Bytes{1, 2, 3});
        };
        EXPECT_THAT(first_error(visit), AnyOf(ENODEV, ENOENT, ENXIO));
    }

    void change_settings(const File& /*unused*/, const Mapping& /*unused*/) const {
        static constexpr std::array<std::pair<const char*, const char*>, 9> changes{
            {{"brightness", "100"},
             {"dither", "1"},
             {"color_order", "bgr"},
             {"power_limit_ma", "50"},
             {"dark_after_ms", "1"},
             {"dark_on_close", "1"},
             {"led_class", "0"},
             {"led_class", "1"},
             {"refresh_hz", "300"}}};
        static std::size_t next = 0;
        const auto change = [&] {
            const auto& [name, value] = changes.at(next++ % changes.size());
            return try_write_text(sysfs_ + name, value);
        };
        EXPECT_THAT(first_error(change), AnyOf(ENODEV, ENOENT));
    }

    static constexpr std::array<Role, 6> roles{&Crowd::write,  &Crowd::poll,
                                               &Crowd::draw,   &Crowd::flush_with_another,
                                               &Crowd::reopen, &Crowd::change_settings};

    const sim::Bus partner_bus_{{.recording = false}};
    const File partner_file_{partner_bus_.add_strip("p9813", 1), O_RDWR};
    const Bytes film_ = noise(1000);
    std::mt19937 random_{1};
    std::string node_;
    std::string sysfs_;
    std::barrier<> step_{roles.size() + 1};
    std::vector<std::jthread> threads_;
};

class StressTeardown : public testing::Test {
protected:
    void SetUp() override {
        shell("modprobe led-class-multicolor");
        // Some kernels have the trigger built in, and no module to find.
        static_cast<void>(run("modprobe ledtrig-timer"));
    }

    void TearDown() override {
        EXPECT_THAT(list_folder("/sys/class/ledstrip"), IsEmpty());
        EXPECT_THAT(list_folder("/sys/class/leds"), IsEmpty());
        EXPECT_THAT(list_folder("/sys/class/spi_master"), IsEmpty());
        EXPECT_EQ(read_text("/sys/module/ledstrip/refcnt"), "0");
        EXPECT_EQ(read_text("/sys/module/led_class_multicolor/refcnt"), "0");
    }

    const WithoutUdev quiet;
};

using CheckingTeardown = StressTeardown;

TEST_F(StressTeardown, ByUnbinding) {
    Crowd crowd;
    TestStrip strip{"ws2812b", 8};
    for (int round = 0; round < 700 && !HasFailure(); ++round) {
        crowd.round(strip.dev(), [&] { strip.unbind(); });
        EXPECT_THAT(strip.shown(), Each(0)) << "round " << round;
        strip.bind();
    }
}

TEST_F(StressTeardown, ByRemovingTheController) {
    Crowd crowd;
    for (int round = 0; round < 200 && !HasFailure(); ++round) {
        TestStrip strip{"apa102", 8};
        crowd.round(strip.dev(), [&] { strip.bus().remove(); });
        EXPECT_THAT(strip.shown(), Each(0)) << "round " << round;
    }
}

TEST_F(CheckingTeardown, ByRemovingTheOverlay) {
    const char* path = std::getenv("LEDSTRIP_RUNTIME_DTBO");
    ASSERT_NE(path, nullptr);
    Bytes overlay(std::filesystem::file_size(path));
    check(::read(File{path, O_RDONLY}.fd(), overlay.data(), overlay.size()), "read");

    Crowd crowd;
    for (int round = 0; round < 100 && !HasFailure(); ++round) {
        File applied{"/sys/kernel/debug/ledstrip-sim/overlay", O_WRONLY};
        applied.write(overlay);
        ASSERT_EQ(read_text("/sys/class/ledstrip/ledstrip1/label"), "runtime");
        crowd.round("/dev/ledstrip1", [&] { applied.close(); });
    }
}

} // namespace
} // namespace ledstrip::test
