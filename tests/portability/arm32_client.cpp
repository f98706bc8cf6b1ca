// SPDX-License-Identifier: MIT
// A 32-bit program that uses every call of the device. portability_test.cpp watches the wire.
//
// Usage: arm32-client FIRST SECOND, two RGB strips. FIRST gets four frames, by write, by msync,
// by a flush and by a group flush; SECOND gets the last. Byte i of frame n is 50 n + i.

#include <linux/ledstrip.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <span>
#include <vector>

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

namespace {

void require(bool condition, const char* what) {
    if (!condition) {
        std::perror(what);
        std::exit(EXIT_FAILURE);
    }
}

void draw(std::span<std::uint8_t> frame, int number) {
    std::iota(frame.begin(), frame.end(), static_cast<std::uint8_t>(50 * number));
}

struct Strip {
    explicit Strip(const char* path) : fd{open(path, O_RDWR)} {
        require(fd >= 0, path);
        require(ioctl(fd, LEDSTRIP_IOC_GET_INFO, &info) == 0, "LEDSTRIP_IOC_GET_INFO");
        void* memory = mmap(nullptr, info.frame_bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        require(memory != MAP_FAILED, "mmap");
        frame = {static_cast<std::uint8_t*>(memory), info.frame_bytes};
    }

    [[nodiscard]] bool wait_for(std::uint64_t sequence) const {
        ledstrip_wait wait{};
        wait.sequence = sequence;
        wait.timeout_ns = 60'000'000'000;
        return ioctl(fd, LEDSTRIP_IOC_WAIT, &wait) == 0;
    }

    int fd;
    ledstrip_info info{};
    std::span<std::uint8_t> frame;
};

} // namespace

int main(int argc, char** argv) {
    errno = EINVAL;
    require(argc == 3, "usage: arm32-client FIRST SECOND");
    const Strip first{argv[1]};
    const Strip second{argv[2]};

    std::vector<std::uint8_t> bytes(first.info.frame_bytes);
    draw(bytes, 1);
    require(write(first.fd, bytes.data(), bytes.size()) == std::ssize(bytes), "write");

    draw(first.frame, 2);
    require(msync(first.frame.data(), first.frame.size(), MS_SYNC) == 0, "msync");

    draw(first.frame, 3);
    ledstrip_flush flush{};
    require(ioctl(first.fd, LEDSTRIP_IOC_FLUSH, &flush) == 0, "LEDSTRIP_IOC_FLUSH");
    require(first.wait_for(flush.sequence), "LEDSTRIP_IOC_WAIT");
    require(!first.wait_for(flush.sequence + (1ULL << 32)) && errno == EINVAL,
            "the upper half of a sequence number was ignored");

    draw(first.frame, 4);
    draw(second.frame, 4);
    std::array<ledstrip_group_member, 2> members{{{first.fd, 0, 0}, {second.fd, 0, 0}}};
    ledstrip_group group{};
    group.members = reinterpret_cast<std::uintptr_t>(members.data());
    group.count = members.size();
    require(ioctl(first.fd, LEDSTRIP_IOC_FLUSH_GROUP, &group) == 0, "LEDSTRIP_IOC_FLUSH_GROUP");
    require(first.wait_for(members[0].sequence) && second.wait_for(members[1].sequence),
            "LEDSTRIP_IOC_WAIT");

    std::printf("%zu bits, %s %u, %s %u, frames %llu %llu %llu, failed %d\n", 8 * sizeof(void*),
                first.info.chip, first.info.pixels, second.info.chip, second.info.pixels,
                flush.sequence, members[0].sequence, members[1].sequence, group.failed);
}
