// SPDX-License-Identifier: MIT
#include <ledstrip/sim/descriptor.hpp>

#include <cerrno>
#include <system_error>

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace ledstrip::sim {

Descriptor::Descriptor(const std::string& path, int flags)
    : fd_{::open(path.c_str(), flags | O_CLOEXEC, 0600)} {
    if (fd_ < 0) {
        const int error = errno;
        throw std::system_error{error, std::generic_category(), "cannot open " + path};
    }
}

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
    if (this != &other) {
        close();
        fd_ = std::exchange(other.fd_, -1);
    }
    return *this;
}

void Descriptor::close() noexcept {
    if (fd_ >= 0) {
        ::close(std::exchange(fd_, -1));
    }
}

void Descriptor::control(unsigned long request, void* argument, const std::string& what) const {
    if (::ioctl(fd_, request, argument) < 0) {
        throw std::system_error{errno, std::generic_category(), what};
    }
}

} // namespace ledstrip::sim
