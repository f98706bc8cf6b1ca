// SPDX-License-Identifier: MIT
#include "kernel_log.hpp"

#include "file.hpp"

#include <array>
#include <cerrno>
#include <string_view>

#include <unistd.h>

namespace ledstrip::test {

KernelLog::KernelLog() : file_{"/dev/kmsg", O_RDONLY | O_NONBLOCK} {
    check(::lseek(file_.fd(), 0, SEEK_END), "lseek on /dev/kmsg");
}

std::vector<std::string> KernelLog::lines(const std::string& part) {
    std::array<char, 8192> buffer{};
    for (;;) {
        const auto size = ::read(file_.fd(), buffer.data(), buffer.size());
        if (error_of(size) == EAGAIN) {
            break;
        }
        // A record is "priority,sequence,time,flags;text\n", and then lines of tags.
        std::string_view record{buffer.data(), static_cast<std::size_t>(check(size, "/dev/kmsg"))};
        record.remove_prefix(record.find(';') + 1);
        lines_.emplace_back(record.substr(0, record.find('\n')));
    }

    auto found = lines_;
    std::erase_if(found, [&](const auto& line) { return line.find(part) == std::string::npos; });
    return found;
}

std::string KernelLog::text(const std::string& part) {
    std::string all;
    for (const auto& line : lines(part)) {
        all += line + '\n';
    }
    return all;
}

} // namespace ledstrip::test
