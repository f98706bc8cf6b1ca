# SPDX-License-Identifier: MIT

# The baseline needs spidev to take a whole frame in one write.
RUN_BENCH = $(RUN_GUEST) --kernel $(KERNEL) --timed --no-strips --append spidev.bufsiz=65536 \
	--log $(BUILD)/logs/kernel-bench.log -- sh -c 'udevadm control --exit && ledstrip-bench'

bench: modules-$(KERNEL)
	@$(HARNESS)/build-programs guest ledstrip-bench
	@$(RUN_BENCH)

SLOW_SUITES += suite-bench

suite-bench: guest FORCE
	@$(CHECK) bench $(RUN_BENCH)
