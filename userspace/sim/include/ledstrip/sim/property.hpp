// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <vector>

namespace ledstrip::sim {

/// A property of a device, as a device tree would give it:
///
///     {"ledstrip,invert"}   {"chain-length", 60}   {"ledstrip,t0h-ns", {220, 380}}
///     {"label", "desk"}     Property::strings("compatible", {"a", "b"})
struct Property {
    // NOLINTNEXTLINE(google-explicit-constructor): a list of properties reads like a node.
    Property(const char* flag);
    Property(std::string key, std::uint32_t number);
    Property(std::string key, int number);
    Property(std::string key, std::initializer_list<std::uint32_t> numbers);
    Property(std::string key, const std::vector<std::uint32_t>& numbers);
    Property(std::string key, const std::string& text);
    static Property strings(std::string key, const std::vector<std::string>& texts);

    std::string name;
    std::uint32_t type; ///< One of enum ledstrip_sim_property_type.
    std::string value;  ///< Raw bytes.
};

using Properties = std::vector<Property>;

} // namespace ledstrip::sim
