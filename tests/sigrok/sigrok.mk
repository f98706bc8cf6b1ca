# SPDX-License-Identifier: MIT

SLOW_SUITES += suite-sigrok

suite-sigrok: guest FORCE
	@$(CHECK) sigrok tests/sigrok/run $(KERNEL)
