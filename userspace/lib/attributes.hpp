// SPDX-License-Identifier: MIT
#pragma once

#include "file.hpp"

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace ledstrip::detail {

/// A strip's folder in sysfs. It is held open, so a later strip of the same number is never
/// mistaken for this one.
class Attributes final {
public:
    /// `node` is the device file that errors name.
    Attributes(const std::filesystem::path& folder, std::filesystem::path node);
    Attributes(dev_t number, std::filesystem::path node);

    [[nodiscard]] bool has(const char* name) const;
    /// The value without its newline.
    [[nodiscard]] std::string read(std::string_view name) const;
    [[nodiscard]] std::uint64_t read_number(std::string_view name) const;
    /// Returns false if the driver refuses the value as invalid.
    [[nodiscard]] bool write(std::string_view name, std::string_view value) const;

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
    [[nodiscard]] const std::filesystem::path& node() const { return node_; }
    /// How errors name an attribute.
    [[nodiscard]] std::string subject(std::string_view name) const;

private:
    [[nodiscard]] File open(std::string_view name, int access) const;

    std::filesystem::path node_;
    std::filesystem::path folder_;
    File file_;
};

} // namespace ledstrip::detail
