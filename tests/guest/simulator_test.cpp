// SPDX-License-Identifier: MIT
// The simulator itself, driven through spidev: every other test relies on what it reports.
#include "support/support.hpp"

#include <gmock/gmock.h>
#include <linux/ledstrip-sim.h>
#include <linux/spi/spidev.h>

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;

struct Spidev {
    explicit Spidev(const sim::BusConfig& config = {})
        : bus{config}, file{bus.add_spidev(), O_WRONLY}, capture{bus.number()} {}

    [[nodiscard]] int try_send(const Bytes& bytes, std::uint32_t hz = 3'200'000) const {
        spi_ioc_transfer transfer{};
        transfer.tx_buf = reinterpret_cast<std::uintptr_t>(bytes.data());
        transfer.len = static_cast<std::uint32_t>(bytes.size());
        transfer.speed_hz = hz;
        return file.try_ioctl(SPI_IOC_MESSAGE(1), &transfer);
    }

    sim::Transfer send(const Bytes& bytes, std::uint32_t hz = 3'200'000) {
        EXPECT_EQ(try_send(bytes, hz), 0);
        return capture.drain().at(0);
    }

    sim::Bus bus;
    File file;
    sim::Capture capture;
};

TEST(Simulator, HandsOverATransferAndTakesItsWireTime) {
    Spidev spi;
    const auto bytes = noise(1000);
    const auto before = now();
    const auto transfer = spi.send(bytes, 400'000);

    EXPECT_EQ(transfer.bytes, bytes);
    EXPECT_EQ(transfer.clock_hz, 400'000U);
    EXPECT_EQ(transfer.end - transfer.start, 20ms);
    EXPECT_GE(transfer.start, before);
    EXPECT_LE(transfer.end, now());
    EXPECT_EQ(transfer.dma_segments, 1U);
    EXPECT_EQ(transfer.error, 0);
}

TEST(Simulator, ProfilesDivideAndUseDmaAsTheirControllersDo) {
    struct Row {
        std::string profile;
        std::uint32_t hz;
        std::size_t dma_from;
    };
    const std::vector<Row> rows{{"ideal", 3'300'000, 1},
                                {"bcm2835", 3'289'473, 96},
                                {"bcm2835aux", 3'289'473, 0},
                                {"dw", 3'225'806, 65},
                                {"omap2-mcspi", 3'200'000, 160},
                                {"am67a-mcspi", 3'125'000, 160},
                                {"rockchip", 3'225'806, 64},
                                {"sun6i", 3'000'000, 65},
                                {"gpio", 767'459, 0}};
    ASSERT_EQ(rows.size(), sim::profiles.size());

    for (const auto& row : rows) {
        SCOPED_TRACE(row.profile);
        Spidev spi{{.profile = row.profile}};
        const auto transfer = spi.send(Bytes(row.dma_from != 0 ? row.dma_from : 500), 3'300'000);
        EXPECT_EQ(transfer.clock_hz, row.hz);
        EXPECT_EQ(transfer.by_dma(), row.dma_from != 0);
        EXPECT_EQ(transfer.mosi_high, row.profile == "sun6i");
        if (row.dma_from > 1) {
            EXPECT_FALSE(spi.send(Bytes(row.dma_from - 1)).by_dma());
        }
    }
}

TEST(Simulator, PausesLengthenOnlyTransfersWithoutDma) {
    Spidev with{{.profile = "bcm2835"}};
    const auto smooth = with.send(Bytes(100), 1'000'000);
    EXPECT_EQ(smooth.pause_every, 0U);
    EXPECT_EQ(smooth.end - smooth.start, 800us);

    Spidev without{{.profile = "bcm2835", .dma = false}};
    const auto halting = without.send(Bytes(100), 1'000'000);
    EXPECT_EQ(halting.pause_every, 1U);
    EXPECT_EQ(halting.pause, 1us);
    EXPECT_EQ(halting.end - halting.start, 899us);
}

TEST(Simulator, ATransferPastTheLimitIsSplit) {
    Spidev spi{{.profile = "am67a-mcspi"}};
    ASSERT_EQ(spi.try_send(Bytes(4096), 25'000'000), 0);
    const auto transfers = spi.capture.drain();
    ASSERT_EQ(transfers.size(), 2U);
    EXPECT_EQ(transfers[0].bytes.size(), 4095U);
    EXPECT_EQ(transfers[1].bytes.size(), 1U);
}

TEST(Simulator, ADriftingClockSlowsTheWire) {
    Spidev spi{{.profile = "bcm2835"}};
    spi.bus.drift_clock(200'000'000);
    const auto transfer = spi.send(Bytes(100), 1'000'000);
    EXPECT_EQ(transfer.clock_hz, 400'000U);
    EXPECT_EQ(transfer.end - transfer.start, 2ms);
}

TEST(Simulator, FaultsHitTheChosenTransfers) {
    Spidev spi;
    spi.bus.fail({.count = 2, .skip = 1, .after_bytes = 3});
    for (const int error : {0, EIO, EIO, 0}) {
        EXPECT_EQ(spi.try_send({1, 2, 3, 4}), error);
        const auto transfer = spi.capture.drain().at(0);
        EXPECT_EQ(transfer.error, error);
        EXPECT_EQ(transfer.bytes.size(), error != 0 ? 3U : 4U);
        EXPECT_EQ(transfer.requested_size, 4U);
    }

    spi.bus.time_out();
    EXPECT_EQ(spi.try_send({1}), ETIMEDOUT);
    EXPECT_EQ(spi.try_send({1}), 0);
}

TEST(Simulator, AStuckTransferLeavesOnceReleased) {
    Spidev spi;
    spi.bus.stick();
    Child sender{[&] { return spi.try_send({7}); }};
    ASSERT_TRUE(eventually([&] { return spi.bus.status().stuck; }));
    EXPECT_TRUE(spi.capture.drain().empty());

    spi.bus.release();
    EXPECT_EQ(sender.wait(), 0);
    EXPECT_EQ(spi.capture.drain().at(0).bytes, Bytes{7});
}

TEST(Simulator, EachReaderSeesEverythingAndALateOneTheLastTransfer) {
    Spidev spi;
    spi.send({1});
    spi.send({2});
    sim::Capture from_now{spi.bus.number()};
    sim::Capture from_last{spi.bus.number(), sim::Capture::From::last_transfer};
    spi.send({3});
    spi.bus.remove();

    EXPECT_EQ(from_last.next(patience).value().bytes, Bytes{2});
    for (auto* capture : {&from_now, &from_last}) {
        EXPECT_EQ(capture->next(patience).value().bytes, Bytes{3});
        EXPECT_FALSE(capture->next(patience));
        EXPECT_TRUE(capture->ended());
        EXPECT_EQ(capture->lost(), 0U);
    }
}

TEST(Simulator, WithoutRecordingItOnlyCounts) {
    Spidev spi{{.recording = false}};
    ASSERT_EQ(spi.try_send(Bytes(100), 1'000'000), 0);
    const auto status = spi.bus.status();
    EXPECT_TRUE(spi.capture.drain().empty());
    EXPECT_EQ(status.transfers, 1U);
    EXPECT_EQ(status.bytes, 100U);
    EXPECT_EQ(status.last_end - status.last_start, 800us);
}

TEST(Simulator, AReaderMayWatchButNotChangeABus) {
    const sim::Bus bus;
    const auto node = "/dev/ledstrip-sim" + std::to_string(bus.number());
    const File reader{node, O_RDONLY};
    const File writer{node, O_WRONLY};
    const File control{"/dev/ledstrip-sim", O_RDWR};
    ledstrip_sim_fault fault{};
    ledstrip_sim_bus_config config{};
    ledstrip_sim_status status{};

    const auto as_user = [](const File& file, unsigned long request, void* argument) {
        return run_as(User::member(), [&] { return file.try_ioctl(request, argument); });
    };
    EXPECT_EQ(as_user(reader, LEDSTRIP_SIM_IOC_GET_STATUS, &status), 0);
    EXPECT_EQ(as_user(reader, LEDSTRIP_SIM_IOC_SET_FAULT, &fault), EBADF);
    EXPECT_EQ(as_user(writer, LEDSTRIP_SIM_IOC_SET_FAULT, &fault), EPERM);
    EXPECT_EQ(as_user(control, LEDSTRIP_SIM_IOC_CREATE_BUS, &config), EPERM);
}

TEST(Simulator, RefusesWhatItCannotBuild) {
    const auto error_from = [](const std::function<void()>& call) {
        try {
            call();
        } catch (const std::system_error& error) {
            return error.code().value();
        }
        return 0;
    };
    const sim::Bus bus;
    bus.add_spidev();
    EXPECT_EQ(error_from([] { const sim::Bus unknown{{.profile = "z80"}}; }), ENOENT);
    EXPECT_EQ(error_from([&] { bus.add_spidev(); }), EBUSY);
    EXPECT_EQ(error_from([&] { bus.add_spidev(LEDSTRIP_SIM_CHIP_SELECTS); }), EINVAL);
    EXPECT_EQ(error_from([&] {
                  bus.add_device("x", {{"big", std::string(4096, 'x')}}, 1);
              }),
              EINVAL);
    EXPECT_EQ(error_from([&] { bus.remove_device(1); }), ENODEV);
    EXPECT_EQ(error_from([&] { bus.drift_clock(0); }), EINVAL);
    bus.remove();
    EXPECT_EQ(error_from([&] { bus.add_spidev(1); }), ENODEV);
}

TEST(Simulator, FindsTheBusOfAStrip) {
    const sim::Bus other;
    const TestStrip strip{"p9813", 1};
    EXPECT_EQ(sim::bus_of(strip.dev()), strip.bus().number());
    EXPECT_EQ(sim::bus_of("/dev/null"), std::nullopt);
}

TEST(StressSimulator, AReaderThatFallsBehindLearnsHowMuchItLost) {
    // 80 frames of half a megabyte are more than the simulator keeps.
    constexpr std::uint64_t frames = 80;
    const sim::Bus bus;
    const File strip{bus.add_strip("hd108", 65536, {{"spi-max-frequency", 40'000'000}}), O_RDWR};
    bus.drift_clock(4'000'000'000);
    sim::Capture capture{bus.number()};
    const auto before = bus.status().transfers;
    for (std::uint64_t i = 0; i < frames; ++i) {
        strip.flush();
    }
    strip.wait();

    const auto kept = capture.drain().size();
    EXPECT_GT(capture.lost(), 0U);
    EXPECT_EQ(kept + capture.lost(), bus.status().transfers - before);
}

} // namespace
} // namespace ledstrip::test
