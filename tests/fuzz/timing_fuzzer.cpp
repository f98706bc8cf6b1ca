// SPDX-License-Identifier: MIT
// For any windows that a device tree may give and any divider, the solver finds the best fit.
#include "require.hpp"
#include "support/controller.hpp"

#include <fuzzer/FuzzedDataProvider.h>

using namespace ledstrip::test;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    FuzzedDataProvider input{data, size};
    const auto window = [&] {
        const auto min = input.ConsumeIntegralInRange<u32>(50, LEDSTRIP_MAX_PULSE_NS);
        return ledstrip_window{min, input.ConsumeIntegralInRange<u32>(min, LEDSTRIP_MAX_PULSE_NS)};
    };
    const ledstrip_pulses pulses{{window(), window()}, {window(), window()}};
    const Controller controller{input.ConsumeIntegralInRange<u32>(1'000'000, 100'000'000),
                                input.ConsumeIntegralInRange<u32>(1, 4),
                                input.ConsumeIntegralInRange<u32>(1, UINT32_MAX) >>
                                    input.ConsumeIntegralInRange(0, 12),
                                input.ConsumeBool()};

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
