// SPDX-License-Identifier: MIT
#include "process.hpp"

#include "file.hpp"

#include <algorithm>
#include <csignal>
#include <cstdio>
#include <stdexcept>
#include <thread>

#include <grp.h>
#include <poll.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ledstrip::test {
namespace {

using namespace std::chrono_literals;

void become(const User& user) {
    check(::setgroups(user.groups.size(), user.groups.data()), "setgroups");
    check(::setgid(user.id), "setgid");
    check(::setuid(user.id), "setuid");
}

[[noreturn]] void run_child(const std::function<int()>& body, const std::optional<User>& user) {
    int status = 255;
    try {
        if (user) {
            become(*user);
        }
        status = body();
    } catch (const std::exception& error) {
        static_cast<void>(std::fprintf(stderr, "child process: %s\n", error.what()));
    }
    // No destructors: what they would tear down belongs to the parent.
    ::_exit(status);
}

File scratch_file() {
    return File{static_cast<int>(check(::memfd_create("output", MFD_CLOEXEC), "memfd_create"))};
}

std::string contents(const File& file) {
    std::string text(static_cast<std::size_t>(check(::lseek(file.fd(), 0, SEEK_END), "lseek")), 0);
    check(::pread(file.fd(), text.data(), text.size(), 0), "pread");
    return text;
}

} // namespace

bool kernel_is_slow() {
    return exists("/sys/kernel/debug/kmemleak");
}

bool eventually(const std::function<bool()>& condition, std::chrono::milliseconds limit) {
    const auto deadline = std::chrono::steady_clock::now() + limit;
    for (auto pause = 200us; !condition(); pause = std::min(pause * 2, 10'000us)) {
        if (std::chrono::steady_clock::now() > deadline) {
            return false;
        }
        std::this_thread::sleep_for(pause);
    }
    return true;
}

User User::member() {
    const group* entry = ::getgrnam("ledstrip");
    if (entry == nullptr) {
        throw std::runtime_error{"the guest has no group ledstrip"};
    }
    return {.id = 1000, .groups = {entry->gr_gid}};
}

User User::stranger() {
    return {.id = 1001, .groups = {}};
}

Child::Child(const std::function<int()>& body, const std::optional<User>& user)
    : pid_{static_cast<pid_t>(check(::fork(), "fork"))} {
    if (pid_ == 0) {
        run_child(body, user);
    }
}

Child::~Child() {
    if (!status_) {
        ::kill(pid_, SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }
}

void Child::signal(int number) const {
    if (!status_) {
        check(::kill(pid_, number), "kill");
    }
}

bool Child::running() {
    int status = 0;
    if (!status_ && check(::waitpid(pid_, &status, WNOHANG), "waitpid") == pid_) {
        status_ = WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
    }
    return !status_;
}

int Child::wait(std::chrono::seconds limit) {
    if (!status_) {
        const File end{static_cast<int>(check(::syscall(SYS_pidfd_open, pid_, 0), "pidfd_open"))};
        static_cast<void>(end.poll(POLLIN, limit));
    }
    if (running() || !status_) {
        throw std::runtime_error{"a child process did not end"};
    }
    return *status_;
}

bool Child::blocks_in(long system_call) const {
    // The file starts with the call's number only while the process sleeps.
    const auto path = "/proc/" + std::to_string(pid_) + "/syscall";
    return eventually(
        [&] { return read_text(path).starts_with(std::to_string(system_call) + " "); });
}

int run_as(const User& user, const std::function<int()>& body) {
    return Child{body, user}.wait();
}

CommandResult run(const std::string& command, const std::optional<User>& user) {
    const File nothing{"/dev/null", O_RDONLY};
    const File out = scratch_file();
    const File err = scratch_file();
    Child child{[&] {
                    check(::dup2(nothing.fd(), STDIN_FILENO), "dup2");
                    check(::dup2(out.fd(), STDOUT_FILENO), "dup2");
                    check(::dup2(err.fd(), STDERR_FILENO), "dup2");
                    ::execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
                    return 127;
                },
                user};
    // Programs as large as ffmpeg take long to start on an emulated, checking kernel.
    const int status = child.wait(5 * patience);
    return {.status = status, .out = contents(out), .err = contents(err)};
}

std::string shell(const std::string& command, const std::optional<User>& user) {
    const auto result = run(command, user);
    if (result.status != 0) {
        throw std::runtime_error{"`" + command + "` ended with " + std::to_string(result.status) +
                                 ":\n" + result.out + result.err};
    }
    return result.out;
}

} // namespace ledstrip::test
