// SPDX-License-Identifier: MIT
#pragma once

#include "file.hpp"

#include <sys/types.h>

#include <filesystem>

namespace ledstrip::detail {

/// The device number behind `path`, which must be a character device.
dev_t node_number(const std::filesystem::path& path);

/// Opens the character device `path` with O_RDONLY or O_RDWR.
File open_node(const std::filesystem::path& path, int access);

} // namespace ledstrip::detail
