// SPDX-License-Identifier: MIT
#pragma once

#include "report.hpp"

namespace ledstrip::bench {

// One strip.
void frame_rate(Report& report);
void cpu_cost(Report& report);
void feature_cost(Report& report);
void latency(Report& report);

// Many strips.
void memory(Report& report);
void groups(Report& report);

} // namespace ledstrip::bench
