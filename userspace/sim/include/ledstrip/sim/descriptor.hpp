// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <utility>

namespace ledstrip::sim {

/// Owns a file descriptor. Failures throw std::system_error.
class Descriptor {
public:
    Descriptor() = default;
    /// Opens `path` with `flags` and O_CLOEXEC.
    Descriptor(const std::string& path, int flags);
    /// Takes over `fd`.
    explicit Descriptor(int fd) noexcept : fd_{fd} {}
    Descriptor(Descriptor&& other) noexcept : fd_{std::exchange(other.fd_, -1)} {}
    Descriptor& operator=(Descriptor&& other) noexcept;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { close(); }

    [[nodiscard]] int fd() const noexcept { return fd_; }
    void close() noexcept;

    /// Calls ioctl; `what` opens the text of the exception.
    void control(unsigned long request, void* argument, const std::string& what) const;

private:
    int fd_ = -1;
};

} // namespace ledstrip::sim
