// SPDX-License-Identifier: MIT
// For any windows that a device tree may give and any divider, the solver finds the best fit.
#include "input.hpp"
#include "require.hpp"
#include "support/controller.hpp"

using namespace ledstrip::test;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Input input{data, size};
    const auto window = [&] {
        const auto min = input.between(50, LEDSTRIP_MAX_PULSE_NS);
        return ledstrip_window{min, input.between(min, LEDSTRIP_MAX_PULSE_NS)};
    };
    const ledstrip_pulses pulses{{window(), window()}, {window(), window()}};
    const Controller controller{input.between(1'000'000, 100'000'000), input.between(1, 4),
                                std::max(input.of_any_size(UINT32_MAX), 1U), input.flag()};

    const auto at_rest = controller.pauses ? best_fit(pulses, controller, true) : std::nullopt;
    const auto best = at_rest ? at_rest : best_fit(pulses, controller, false);
    const auto timing = solve(pulses, controller);
    require(timing.has_value() == best.has_value(), "solver and search disagree on a solution");
    if (timing) {
        require(timing->request_hz <= controller.max_hz, "a request above the ceiling");
        require(controller.rate(timing->request_hz) == timing->clock_hz, "not the true rate");
        require(fit_of(pulses, timing->symbols, timing->clock_hz) == best, "not the best fit");
        require(ledstrip_timing_slowest(&pulses).min <= timing->clock_hz, "below the slowest");
    }
    return 0;
}
