// SPDX-License-Identifier: MIT
#include "error.hpp"

#include <cerrno>
#include <system_error>

namespace ledstrip::detail {
namespace {

// std::system_error would append strerror() to the cure.
class Error final : public std::system_error {
public:
    Error(int error, const std::string& text)
        : std::system_error{error, std::generic_category()},
          text_{std::make_shared<const std::string>(text)} {}

    [[nodiscard]] const char* what() const noexcept override { return text_->c_str(); }

private:
    // Shared, because copying an exception must not throw.
    std::shared_ptr<const std::string> text_;
};

std::string_view verb(Doing doing) {
    switch (doing) {
    case Doing::open:
        return "open it";
    case Doing::query:
        return "get its information";
    case Doing::map:
        return "map it";
    case Doing::flush:
        return "flush";
    case Doing::wait:
        return "wait";
    case Doing::find_sysfs:
        return "find it in sysfs";
    case Doing::read_sysfs:
        return "read it";
    case Doing::write_sysfs:
        return "change it";
    case Doing::discover:
        break;
    }
    return "look for strips";
}

std::string_view explain_sysfs(int error, Doing doing) {
    if (error == ENOENT && doing == Doing::find_sysfs) {
        return "not in sysfs, which holds the settings; in a container, mount the host's /sys";
    }
    if (doing != Doing::write_sysfs) {
        return {};
    }
    switch (error) {
    case EACCES:
        return "permission denied; join the group 'ledstrip' (sudo usermod -aG ledstrip $USER) "
               "and log in again, or run 'ledstrip doctor' if you are in it";
    case EROFS:
        return "sysfs is read-only here; change the setting from outside the container";
    case EBUSY:
        return "cannot change while a program has the strip mapped or has written part of a "
               "frame; stop that program first";
    case EOPNOTSUPP:
        return "the kernel has no multicolour LED class; try 'sudo modprobe led-class-multicolor'";
    default:
        return {};
    }
}

std::string_view explain(int error, Doing doing) {
    if (const auto text = explain_sysfs(error, doing); !text.empty()) {
        return text;
    }
    const bool sending = doing == Doing::flush || doing == Doing::wait;
    if (doing == Doing::open && (error == ENOENT || error == ENXIO)) {
        return "no such strip; is the overlay loaded? 'ledstrip doctor' checks";
    }
    if (doing == Doing::open && error == EACCES) {
        return "permission denied; join the group 'ledstrip' (sudo usermod -aG ledstrip $USER) "
               "and log in again";
    }
    if (error == ENOTTY || error == EISDIR) {
        return "not an LED strip; 'ledstrip list' shows the strips";
    }
    if (error == ENODEV) {
        return "the strip was removed; open it again once it is back";
    }
    if (sending && error == EIO) {
        return "a transfer failed; the kernel log has the cause, and the next flush may work";
    }
    if (sending && error == EAGAIN) {
        return "the queue is full and the file does not block; wait for POLLOUT";
    }
    return {};
}

} // namespace

void fail(int error, const std::string& text) {
    throw Error{error, text};
}

void fail(int error, Doing doing, std::string_view subject) {
    std::string text = std::string{subject} + ": ";
    if (const auto explanation = explain(error, doing); !explanation.empty()) {
        text += explanation;
    } else {
        text += "cannot ";
        text += verb(doing);
        text += ": " + std::generic_category().message(error);
    }
    fail(error, text);
}

} // namespace ledstrip::detail
