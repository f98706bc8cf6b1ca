// SPDX-License-Identifier: MIT
#pragma once

namespace ledstrip::test {

/// Runs udevd, with the project's rules, for as long as it lives. Make it before the strips.
///
/// Other tests run without one: its rules start programs for each strip, which takes longer than
/// most tests do, and it would hand one test the events of those before.
class Udevd final {
public:
    Udevd();
    Udevd(Udevd&&) = delete;
    Udevd& operator=(Udevd&&) = delete;
    Udevd(const Udevd&) = delete;
    Udevd& operator=(const Udevd&) = delete;
    ~Udevd();

    /// Waits until the rules are applied to every device so far.
    void settle() const;
};

/// Ends udevd, if it runs, with all that it started, and removes its database and its links.
void stop_udevd();

} // namespace ledstrip::test
