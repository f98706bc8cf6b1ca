// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sys/types.h>

namespace ledstrip::test {

/// How long a test waits for something that must happen. Only a failing test waits this long.
inline constexpr std::chrono::seconds patience{60};

/// The time on the clock that the simulator stamps transfers with.
[[nodiscard]] inline std::chrono::nanoseconds now() {
    return std::chrono::steady_clock::now().time_since_epoch();
}

/// Whether this is the checking kernel, whose own work can hold a frame up for milliseconds.
[[nodiscard]] bool kernel_is_slow();

/// A typical one of some times, whatever has delayed a few. Reorders them.
[[nodiscard]] inline std::chrono::nanoseconds median(std::span<std::chrono::nanoseconds> times) {
    std::ranges::sort(times);
    return times[times.size() / 2];
}

/// Whether `condition` comes to hold within `limit`.
[[nodiscard]] bool eventually(const std::function<bool()>& condition,
                              std::chrono::milliseconds limit = patience);

/// Somebody other than root, with no capabilities.
struct User {
    uid_t id = 1000;
    std::vector<gid_t> groups;

    /// A member of the group ledstrip.
    static User member();
    /// Not a member.
    static User stranger();
};

/// A forked process that runs a function and exits with its result, or with 255 if it throws.
/// GoogleTest's assertions do not reach the parent from there. Killed when this object goes.
class Child final {
public:
    explicit Child(const std::function<int()>& body, const std::optional<User>& user = {});
    Child(Child&&) = delete;
    Child& operator=(Child&&) = delete;
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child();

    [[nodiscard]] pid_t pid() const { return pid_; }
    void signal(int number) const;
    /// Its exit status, or 128 and the signal that ended it, as a shell gives them.
    /// Throws if it has not ended within `limit`.
    int wait(std::chrono::seconds limit = patience);
    [[nodiscard]] bool running();
    /// Whether it comes to sleep in this system call, such as SYS_write.
    [[nodiscard]] bool blocks_in(long system_call) const;

private:
    pid_t pid_;
    std::optional<int> status_;
};

/// Runs `body` in a child as `user` and gives its exit status.
[[nodiscard]] int run_as(const User& user, const std::function<int()>& body);

struct CommandResult {
    int status = 0;
    std::string out;
    std::string err;
};

/// Runs a command through /bin/sh, with nothing on its standard input.
[[nodiscard]] CommandResult run(const std::string& command, const std::optional<User>& user = {});

/// The same for a command that must succeed. Gives its standard output.
std::string shell(const std::string& command, const std::optional<User>& user = {});

} // namespace ledstrip::test
