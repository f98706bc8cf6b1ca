// SPDX-License-Identifier: MIT
#pragma once

#include "support/process.hpp"

#include <gtest/gtest.h>

#include <optional>

namespace ledstrip::test {

/// For suites that make many strips and use each only as root.
class SuiteWithoutUdev : public testing::Test {
public:
    static void SetUpTestSuite() { stopped_.emplace(); }
    static void TearDownTestSuite() { stopped_.reset(); }

private:
    static inline std::optional<WithoutUdev> stopped_;
};

} // namespace ledstrip::test
