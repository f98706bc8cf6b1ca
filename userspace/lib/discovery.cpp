// SPDX-License-Identifier: MIT
#include "discovery.hpp"

#include "device_facts.hpp"
#include "error.hpp"

#include <algorithm>

namespace ledstrip {

void detail::check_udev(int result) {
    if (result < 0) {
        fail(-result, Doing::discover, "libudev");
    }
}

std::vector<Device> detail::scan(Scan which) {
    const auto context = own(udev_new());
    const auto search = own(udev_enumerate_new(context.get()));
    check_udev(udev_enumerate_add_match_subsystem(search.get(), subsystem));
    if (which == Scan::handled_by_udev) {
        check_udev(udev_enumerate_add_match_is_initialized(search.get()));
    }
    // A machine without sysfs has no strips to list.
    if (const int result = udev_enumerate_scan_devices(search.get()); result != -ENOENT) {
        check_udev(result);
    }

    std::vector<Device> devices;
    for (udev_list_entry* entry = udev_enumerate_get_list_entry(search.get()); entry != nullptr;
         entry = udev_list_entry_get_next(entry)) {
        if (const auto device = describe(udev_list_entry_get_name(entry))) {
            devices.push_back(*device);
        }
    }
    std::ranges::sort(devices, {}, &Device::index);
    return devices;
}

std::vector<Device> list_devices() {
    return detail::scan(detail::Scan::all);
}

Device find_device(std::string_view label) {
    std::vector<Device> matches;
    std::string paths;
    std::string other_labels;
    for (const Device& device : list_devices()) {
        if (device.label().empty()) {
            continue;
        }
        if (device.label() == label) {
            matches.push_back(device);
            paths += (paths.empty() ? "" : ", ") + device.path().string();
        } else {
            other_labels += (other_labels.empty() ? "'" : ", '") + device.label() + "'";
        }
    }

    const std::string quoted = "'" + std::string{label} + "'";
    if (matches.size() > 1) {
        detail::fail(ENOTUNIQ, "several strips have the label " + quoted + " (" + paths +
                                   "); name one by its path");
    }
    if (matches.empty()) {
        detail::fail(ENOENT,
                     "no strip has the label " + quoted + "; " +
                         (other_labels.empty() ? "is the overlay loaded, and does it give a label?"
                                               : "the labels are " + other_labels));
    }
    return matches.front();
}

} // namespace ledstrip
