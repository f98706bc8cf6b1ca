// SPDX-License-Identifier: MIT
#include "udevd.hpp"

#include "file.hpp"
#include "process.hpp"

#include <gtest/gtest.h>

#include <filesystem>

namespace ledstrip::test {
namespace {

// The guest's init makes it, and starts the boot's udevd there.
const std::string udevd_cgroup = "/sys/fs/cgroup/udevd";

} // namespace

Udevd::Udevd() {
    // As a daemon it returns only once it is listening.
    shell("echo $$ >" + udevd_cgroup + "/cgroup.procs && exec /lib/systemd/systemd-udevd --daemon");
}

Udevd::~Udevd() {
    EXPECT_NO_THROW(stop_udevd());
}

void Udevd::settle() const {
    shell("udevadm settle --timeout=240");
}

// `udevadm control --exit` returns early, and a daemon that lingers deletes the file by which
// `udevadm settle` knows that the next one is busy.
void stop_udevd() {
    EXPECT_TRUE(eventually([] {
        write_text(udevd_cgroup + "/cgroup.kill", "1");
        return read_text(udevd_cgroup + "/cgroup.events").starts_with("populated 0");
    }));
    for (const char* folder : {"/run/udev", "/dev/ledstrip", "/dev/char"}) {
        std::filesystem::remove_all(folder);
    }
}

} // namespace ledstrip::test
