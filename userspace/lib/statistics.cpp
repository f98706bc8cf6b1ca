// SPDX-License-Identifier: MIT
#include <ledstrip/statistics.hpp>

#include "attributes.hpp"
#include "error.hpp"
#include "node.hpp"

namespace ledstrip {

using detail::alive;

Statistics::Statistics(const std::filesystem::path& path)
    : Statistics{std::make_unique<detail::Attributes>(detail::node_number(path), path)} {}

Statistics::Statistics(std::unique_ptr<detail::Attributes> attributes)
    : attributes_{std::move(attributes)} {}

Statistics::Statistics(Statistics&&) noexcept = default;
Statistics& Statistics::operator=(Statistics&&) noexcept = default;
Statistics::~Statistics() = default;

std::uint64_t Statistics::frames_sent() const {
    return alive(attributes_).read_number("statistics/frames_sent");
}

std::uint64_t Statistics::errors() const {
    return alive(attributes_).read_number("statistics/errors");
}

std::uint64_t Statistics::late_frames() const {
    return alive(attributes_).read_number("statistics/late_frames");
}

std::uint64_t Statistics::frames_limited() const {
    return alive(attributes_).read_number("statistics/frames_limited");
}

std::uint64_t Statistics::current_ma() const {
    return alive(attributes_).read_number("current_ma");
}

} // namespace ledstrip
