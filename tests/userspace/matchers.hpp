// SPDX-License-Identifier: MIT
#pragma once

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>
#include <system_error>

namespace ledstrip::test {

/// Matches a function that throws std::system_error with this errno and this in its text.
inline auto FailsWith(int error, const std::string& part) {
    using namespace testing;
    return Throws<std::system_error>(
        AllOf(Property(&std::system_error::code, std::error_code{error, std::generic_category()}),
              Property(&std::system_error::what, HasSubstr(part))));
}

/// Matches a function that throws std::invalid_argument with this in its text.
inline auto Refuses(const std::string& part) {
    return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(part));
}

} // namespace ledstrip::test
