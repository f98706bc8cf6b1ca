// SPDX-License-Identifier: MIT
#include "report.hpp"

#include <iomanip>
#include <iostream>

namespace ledstrip::bench {

void Report::section(const std::string& title) {
    std::cout << "\n### " << title << "\n\n| case | result | target |\n|---|---|---|\n";
}

void Report::row(const std::string& name, double value, Unit unit, Target target) {
    std::cout << "| " << name << " | " << std::fixed << std::setprecision(unit.decimals) << value
              << unit.suffix << " | ";
    if (target.kind != Target::Kind::none) {
        const bool floor = target.kind == Target::Kind::at_least;
        const bool met = floor ? value >= target.bound : value <= target.bound;
        ++(met ? met_ : missed_);
        std::cout << (floor ? "at least " : "at most ") << std::defaultfloat << std::setprecision(9)
                  << target.bound << unit.suffix << (met ? " " : ": MISSED ");
    }
    std::cout << "|\n" << std::flush;
}

bool Report::finish() const {
    std::cout << '\n' << met_ << " passed, " << missed_ << " failed\n";
    return missed_ == 0;
}

} // namespace ledstrip::bench
