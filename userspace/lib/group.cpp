// SPDX-License-Identifier: MIT
#include <ledstrip/group.hpp>

#include "deadline.hpp"
#include "error.hpp"
#include "file.hpp"

#include <linux/ledstrip.h>

#include <array>
#include <exception>
#include <map>
#include <system_error>

namespace ledstrip {
namespace {

using detail::alive;

static_assert(Group::max_size == LEDSTRIP_GROUP_MAX);

std::vector<Strip> open_all(std::initializer_list<std::filesystem::path> paths) {
    std::vector<Strip> strips;
    strips.reserve(paths.size());
    for (const auto& path : paths) {
        strips.emplace_back(path);
    }
    return strips;
}

void check_members(const std::vector<Strip>& strips) {
    if (strips.empty() || strips.size() > Group::max_size) {
        throw std::invalid_argument{"a group takes 1 to " + std::to_string(Group::max_size) +
                                    " strips, not " + std::to_string(strips.size())};
    }
    std::map<unsigned, const Strip*> seen;
    for (const Strip& strip : strips) {
        const auto [first, is_new] = seen.emplace(strip.info().index(), &strip);
        if (!is_new) {
            throw std::invalid_argument{strip.path().string() + ": already in the group as " +
                                        first->second->path().string() + "; list a strip once"};
        }
    }
}

} // namespace

struct Group::Impl {
    std::vector<Strip> strips;
    /// Each member's frame in the last flush; empty before the first, and if it failed.
    std::vector<Sequence> frames;
};

Group::Group(std::vector<Strip> strips) {
    check_members(strips);
    impl_ = std::make_unique<Impl>(Impl{std::move(strips), {}});
}

Group::Group(std::initializer_list<std::filesystem::path> paths) : Group{open_all(paths)} {}

Group::Group(Group&&) noexcept = default;
Group& Group::operator=(Group&&) noexcept = default;
Group::~Group() = default;

std::span<Strip> Group::strips() & {
    return alive(impl_).strips;
}

std::span<const Strip> Group::strips() const& {
    return alive(impl_).strips;
}

Strip& Group::operator[](std::size_t position) & {
    if (position >= size()) {
        throw std::out_of_range{"a group of " + std::to_string(size()) + " has no member " +
                                std::to_string(position)};
    }
    return impl_->strips[position];
}

std::size_t Group::size() const {
    return alive(impl_).strips.size();
}

void Group::flush() {
    Impl& self = alive(impl_);
    std::array<ledstrip_group_member, max_size> members{};
    for (std::size_t i = 0; i < self.strips.size(); ++i) {
        members.at(i).fd = self.strips[i].fd();
    }

    self.frames.clear();
    ledstrip_group request{};
    request.members = reinterpret_cast<std::uintptr_t>(members.data());
    request.count = static_cast<std::uint32_t>(self.strips.size());
    if (const int error = detail::control(members[0].fd, LEDSTRIP_IOC_FLUSH_GROUP, request)) {
        const auto culprit = static_cast<std::size_t>(std::max(request.failed, 0));
        detail::fail(error, detail::Doing::flush, self.strips.at(culprit).path().native());
    }

    self.frames.resize(self.strips.size());
    for (std::size_t i = 0; i < self.strips.size(); ++i) {
        self.frames[i] = members.at(i).sequence;
    }
}

void Group::wait() const {
    static_cast<void>(wait_for(std::chrono::nanoseconds::max()));
}

bool Group::wait_for(Timeout timeout) const {
    const Impl& self = alive(impl_);
    const detail::Deadline deadline{timeout};
    std::exception_ptr failure;
    bool latched = true;
    for (std::size_t i = 0; i < self.frames.size() && latched; ++i) {
        try {
            latched = self.strips[i].wait_for(deadline.left(), self.frames[i]);
        } catch (const std::system_error&) {
            failure = failure ? failure : std::current_exception();
        }
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
    return latched;
}

} // namespace ledstrip
