// SPDX-License-Identifier: MIT
#include <ledstrip/sim/property.hpp>

#include <linux/ledstrip-sim.h>

#include <span>
#include <utility>

namespace ledstrip::sim {

Property::Property(const char* flag) : name{flag}, type{LEDSTRIP_SIM_PROPERTY_FLAG} {}

Property::Property(std::string key, std::uint32_t number)
    : Property{std::move(key), std::vector<std::uint32_t>{number}} {}

Property::Property(std::string key, int number)
    : Property{std::move(key), static_cast<std::uint32_t>(number)} {}

Property::Property(std::string key, std::initializer_list<std::uint32_t> numbers)
    : Property{std::move(key), std::vector<std::uint32_t>{numbers}} {}

Property::Property(std::string key, const std::vector<std::uint32_t>& numbers)
    : name{std::move(key)}, type{LEDSTRIP_SIM_PROPERTY_U32} {
    for (const std::byte byte : std::as_bytes(std::span{numbers})) {
        value.push_back(static_cast<char>(byte));
    }
}

Property::Property(std::string key, const std::string& text)
    : name{std::move(key)}, type{LEDSTRIP_SIM_PROPERTY_STRING}, value{text + '\0'} {}

Property Property::strings(std::string key, const std::vector<std::string>& texts) {
    Property property{std::move(key), std::string{}};
    property.value.clear();
    for (const auto& text : texts) {
        property.value += text + '\0';
    }
    return property;
}

} // namespace ledstrip::sim
