# SPDX-License-Identifier: MIT

DEMO_PICTURE := $(BUILD)/demo.png
RUN_DEMO = $(RUN_GUEST) --kernel $(KERNEL) --no-strips --overlay tests/demo/strips.dtso \
	--log $(BUILD)/logs/kernel-demo.log -- ledstrip-demo $(DEMO_PICTURE)

# The guest cannot tell whether its output ends up on a terminal.
demo: modules-$(KERNEL)
	@$(HARNESS)/build-programs guest ledstrip-demo
	@$(RUN_DEMO) $$(test -t 1 && echo --live)

SLOW_SUITES += suite-demo

suite-demo: guest FORCE
	@$(CHECK) demo $(RUN_DEMO)
