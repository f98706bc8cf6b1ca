// SPDX-License-Identifier: MIT
#pragma once

#include <ledstrip/models/chain.hpp>

#include <filesystem>
#include <vector>

namespace demo {

/// Saves the chains' frames as a PNG: the chains side by side, pixels across and time down.
void save_picture(const std::filesystem::path& path,
                  const std::vector<const ledstrip::models::Chain*>& chains);

} // namespace demo
