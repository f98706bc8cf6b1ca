// SPDX-License-Identifier: MIT
#include "file.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <filesystem>
#include <stdexcept>
#include <system_error>
#include <utility>

#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace ledstrip::test {
namespace {

void check_count(long result, std::size_t wanted, const char* what) {
    if (std::cmp_not_equal(check(result, what), wanted)) {
        throw std::runtime_error{std::string{what} + " took " + std::to_string(result) + " of " +
                                 std::to_string(wanted) + " bytes"};
    }
}

void check_error(int error, const std::string& what) {
    if (error != 0) {
        throw std::system_error{error, std::generic_category(), what};
    }
}

} // namespace

int error_of(long result) {
    return result < 0 ? errno : 0;
}

long check(long result, const char* what) {
    if (result < 0) {
        throw std::system_error{errno, std::generic_category(), what};
    }
    return result;
}

Mapping::Mapping(int fd, std::size_t size, int protection) {
    void* address = ::mmap(nullptr, size, protection, MAP_SHARED, fd, 0);
    check(address == MAP_FAILED ? -1 : 0, "mmap");
    bytes_ = {static_cast<std::uint8_t*>(address), size};
}

Mapping::~Mapping() {
    ::munmap(bytes_.data(), bytes_.size());
}

void Mapping::draw(const Bytes& frame) const {
    if (frame.size() > bytes_.size()) {
        throw std::length_error{"the frame is larger than the mapping"};
    }
    std::ranges::copy(frame, bytes_.begin());
}

void Mapping::sync() const {
    check(::msync(bytes_.data(), bytes_.size(), MS_SYNC), "msync");
}

void File::write(std::span<const std::uint8_t> bytes) const {
    check_count(::write(fd(), bytes.data(), bytes.size()), bytes.size(), "write");
}

void File::write_at(off_t offset, const Bytes& bytes) const {
    check_count(::pwrite(fd(), bytes.data(), bytes.size(), offset), bytes.size(), "pwrite");
}

void File::sync() const {
    check(::fsync(fd()), "fsync");
}

Bytes File::frame() const {
    Bytes bytes(info().frame_bytes);
    check_count(::pread(fd(), bytes.data(), bytes.size(), 0), bytes.size(), "pread");
    return bytes;
}

ledstrip_info File::info() const {
    ledstrip_info info{};
    control(LEDSTRIP_IOC_GET_INFO, &info, "LEDSTRIP_IOC_GET_INFO");
    return info;
}

std::uint64_t File::flush() const {
    ledstrip_flush request{};
    control(LEDSTRIP_IOC_FLUSH, &request, "LEDSTRIP_IOC_FLUSH");
    return request.sequence;
}

void File::wait(std::uint64_t sequence) const {
    check_error(try_wait(sequence), "LEDSTRIP_IOC_WAIT");
}

int File::poll(int events, std::chrono::milliseconds timeout) const {
    pollfd request{.fd = fd(), .events = static_cast<short>(events), .revents = 0};
    check(::poll(&request, 1, static_cast<int>(timeout.count())), "poll");
    return request.revents;
}

Mapping File::map() const {
    return Mapping{fd(), info().frame_bytes};
}

int File::try_write(std::span<const std::uint8_t> bytes) const {
    return error_of(::write(fd(), bytes.data(), bytes.size()));
}

int File::try_sync() const {
    return error_of(::fsync(fd()));
}

int File::try_flush() const {
    ledstrip_flush request{};
    return try_ioctl(LEDSTRIP_IOC_FLUSH, &request);
}

int File::try_wait(std::uint64_t sequence, std::chrono::nanoseconds timeout) const {
    ledstrip_wait request{};
    request.sequence = sequence;
    request.timeout_ns = timeout.count();
    return try_ioctl(LEDSTRIP_IOC_WAIT, &request);
}

int File::try_ioctl(unsigned long request, void* argument) const {
    return error_of(::ioctl(fd(), request, argument));
}

GroupResult flush_group(const File& through, const std::vector<int>& members) {
    std::vector<ledstrip_group_member> list(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
        list[i].fd = members[i];
    }
    ledstrip_group request{};
    request.members = reinterpret_cast<std::uintptr_t>(list.data());
    request.count = static_cast<std::uint32_t>(list.size());

    GroupResult result;
    result.error = through.try_ioctl(LEDSTRIP_IOC_FLUSH_GROUP, &request);
    result.failed = request.failed;
    for (const auto& member : list) {
        result.sequences.push_back(member.sequence);
    }
    return result;
}

std::string read_text(const std::string& path) {
    const File file{path, O_RDONLY};
    std::string text;
    std::array<char, 4096> piece{};
    while (const auto size = check(::read(file.fd(), piece.data(), piece.size()), path.c_str())) {
        text.append(piece.data(), static_cast<std::size_t>(size));
    }
    if (text.ends_with('\n')) {
        text.pop_back();
    }
    return text;
}

void write_text(const std::string& path, const std::string& text) {
    check_error(try_write_text(path, text), "cannot write '" + text.substr(0, 80) + "' to " + path);
}

int try_write_text(const std::string& path, const std::string& text) {
    // With O_CREAT, a missing sysfs attribute would give EACCES instead of ENOENT.
    const int create = path.starts_with("/sys/") ? 0 : O_CREAT | O_TRUNC;
    const File file{::open(path.c_str(), O_WRONLY | O_CLOEXEC | create, 0644)};
    return error_of(file.fd() < 0 ? -1 : ::write(file.fd(), text.data(), text.size()));
}

bool exists(const std::string& path) {
    return ::access(path.c_str(), F_OK) == 0;
}

std::vector<std::string> list_folder(const std::string& path) {
    std::vector<std::string> names;
    std::error_code absent;
    for (const auto& entry : std::filesystem::directory_iterator{path, absent}) {
        names.push_back(entry.path().filename());
    }
    std::ranges::sort(names);
    return names;
}

} // namespace ledstrip::test
