// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/sim/descriptor.hpp>
#include <linux/ledstrip.h>

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <fcntl.h>
#include <sys/mman.h>

namespace ledstrip::test {

using Bytes = std::vector<std::uint8_t>;

/// The errno of a system call that returned `result`, or 0 if it worked.
[[nodiscard]] int error_of(long result);

/// Throws std::system_error if a system call failed, else passes its result on.
long check(long result, const char* what);

/// A shared mapping.
class Mapping final {
public:
    Mapping(int fd, std::size_t size, int protection = PROT_READ | PROT_WRITE);
    Mapping(Mapping&&) = delete;
    Mapping& operator=(Mapping&&) = delete;
    Mapping(const Mapping&) = delete;
    Mapping& operator=(const Mapping&) = delete;
    ~Mapping();

    [[nodiscard]] std::span<std::uint8_t> bytes() const { return bytes_; }
    [[nodiscard]] Bytes copy() const { return {bytes_.begin(), bytes_.end()}; }
    void draw(const Bytes& frame) const;
    void sync() const;

private:
    std::span<std::uint8_t> bytes_;
};

/// An open strip, without the wrapper. Members throw when the call fails; to see an error,
/// make the call yourself: EXPECT_EQ(error_of(::fsync(file.fd())), EIO).
class File final : public sim::Descriptor {
public:
    using Descriptor::Descriptor;

    /// One write(), which must take everything.
    void write(std::span<const std::uint8_t> bytes) const;
    void write_at(off_t offset, const Bytes& bytes) const;
    void sync() const;
    /// Frame memory.
    [[nodiscard]] Bytes frame() const;
    [[nodiscard]] ledstrip_info info() const;
    // NOLINTNEXTLINE(modernize-use-nodiscard): most callers have no use for the number.
    std::uint64_t flush() const;
    void wait(std::uint64_t sequence = 0) const;
    /// The events that poll() gives within `timeout`.
    [[nodiscard]] int poll(int events, std::chrono::milliseconds timeout = {}) const;
    [[nodiscard]] Mapping map() const;

    /// These give the errno, or 0.
    [[nodiscard]] int try_write(std::span<const std::uint8_t> bytes) const;
    [[nodiscard]] int try_sync() const;
    [[nodiscard]] int try_flush() const;
    [[nodiscard]] int try_wait(std::uint64_t sequence = 0,
                               std::chrono::nanoseconds timeout = forever) const;
    [[nodiscard]] int try_ioctl(unsigned long request, void* argument) const;

    static constexpr std::chrono::nanoseconds forever{-1};
};

/// The outcome of LEDSTRIP_IOC_FLUSH_GROUP.
struct GroupResult {
    int error = 0;
    int failed = -1;
    std::vector<std::uint64_t> sequences;
};
GroupResult flush_group(const File& through, const std::vector<int>& members);

/// A text file, without its last newline.
[[nodiscard]] std::string read_text(const std::string& path);
/// Writes with one write(), as sysfs needs; makes the file if need be.
void write_text(const std::string& path, const std::string& text);
/// The same, giving the errno or 0.
[[nodiscard]] int try_write_text(const std::string& path, const std::string& text);
[[nodiscard]] bool exists(const std::string& path);
/// The names in a folder, sorted; none if there is no such folder.
[[nodiscard]] std::vector<std::string> list_folder(const std::string& path);

} // namespace ledstrip::test
