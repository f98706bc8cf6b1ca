// SPDX-License-Identifier: MIT
#include "picture.hpp"

#include <ledstrip/models/render.hpp>

#include <png.h>

#include <algorithm>
#include <stdexcept>

namespace demo {
namespace {

namespace models = ledstrip::models;

constexpr std::size_t led_width = 3;
constexpr std::size_t frame_height = 2;
constexpr std::size_t margin = 12;
constexpr models::ScreenColor background{40, 42, 48};

static_assert(sizeof(models::ScreenColor) == 3, "libpng takes rows of packed bytes");

} // namespace

void save_picture(const std::filesystem::path& path,
                  const std::vector<const models::Chain*>& chains) {
    std::size_t width = margin;
    std::size_t height = 0;
    for (const auto* chain : chains) {
        width += chain->leds().size() * led_width + margin;
        height = std::max(height, chain->frames().size() * frame_height + 2 * margin);
    }

    std::vector dots(width * height, background);
    std::size_t left = margin;
    for (const auto* chain : chains) {
        const auto panel_width = chain->leds().size() * led_width;
        for (std::size_t y = 0; y < chain->frames().size() * frame_height; ++y) {
            const auto& leds = chain->frames()[y / frame_height].leds;
            for (std::size_t x = 0; x < panel_width; ++x) {
                dots[(margin + y) * width + left + x] =
                    models::screen_color(leds[x / led_width], chain->chip());
            }
        }
        left += panel_width + margin;
    }

    png_image image{};
    image.version = PNG_IMAGE_VERSION;
    image.format = PNG_FORMAT_RGB;
    image.width = static_cast<png_uint_32>(width);
    image.height = static_cast<png_uint_32>(height);
    if (png_image_write_to_file(&image, path.c_str(), 0, dots.data(), 0, nullptr) == 0) {
        throw std::runtime_error{"cannot save " + path.string() + ": " + image.message};
    }
}

} // namespace demo
