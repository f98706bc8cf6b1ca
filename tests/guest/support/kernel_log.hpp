// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/sim/descriptor.hpp>

#include <string>
#include <vector>

namespace ledstrip::test {

/// The kernel's log from the moment that this object was made.
class KernelLog final {
public:
    KernelLog();

    /// Every line so far that contains `part`.
    [[nodiscard]] std::vector<std::string> lines(const std::string& part = "");
    /// The same as one text.
    [[nodiscard]] std::string text(const std::string& part = "");
    [[nodiscard]] std::size_t count(const std::string& part) { return lines(part).size(); }

private:
    sim::Descriptor file_;
    std::vector<std::string> lines_;
};

} // namespace ledstrip::test
