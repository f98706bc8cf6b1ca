// SPDX-License-Identifier: MIT
#include "buffers.hpp"

#include "frames.hpp"
#include "process.hpp"

#include <linux/userfaultfd.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace ledstrip::test {

std::size_t page_size() {
    return static_cast<std::size_t>(::sysconf(_SC_PAGESIZE));
}

Pages::Pages(std::size_t size) {
    size = (size + page_size() - 1) / page_size() * page_size();
    void* address =
        ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    check(address == MAP_FAILED ? -1 : 0, "mmap");
    bytes_ = {static_cast<std::uint8_t*>(address), size};
}

Pages::~Pages() {
    ::munmap(bytes_.data(), bytes_.size());
}

GuardedBuffer::GuardedBuffer(std::size_t size)
    : pages_{size + page_size()}, data_{pages_.bytes().last(size + page_size()).data()} {
    check(::mprotect(data_ + size, page_size(), PROT_NONE), "mprotect");
}

StallingPage::StallingPage()
    : page_{page_size()}, faults_{static_cast<int>(check(
                              ::syscall(SYS_userfaultfd, O_CLOEXEC | O_NONBLOCK), "userfaultfd"))} {
    uffdio_api api{};
    api.api = UFFD_API;
    faults_.control(UFFDIO_API, &api, "UFFDIO_API");

    uffdio_register range{};
    range.range = {reinterpret_cast<std::uintptr_t>(data()), page_size()};
    range.mode = UFFDIO_REGISTER_MODE_MISSING;
    faults_.control(UFFDIO_REGISTER, &range, "UFFDIO_REGISTER");
}

bool StallingPage::stalls_somebody() const {
    return faults_.poll(POLLIN, patience) == POLLIN;
}

void StallingPage::supply(const Bytes& bytes) const {
    const auto page = patch(Bytes(page_size()), 0, bytes);
    uffdio_copy copy{};
    copy.dst = reinterpret_cast<std::uintptr_t>(data());
    copy.src = reinterpret_cast<std::uintptr_t>(page.data());
    copy.len = page.size();
    faults_.control(UFFDIO_COPY, &copy, "UFFDIO_COPY");
}

} // namespace ledstrip::test
