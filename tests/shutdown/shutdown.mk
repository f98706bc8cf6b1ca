# SPDX-License-Identifier: MIT

SLOW_SUITES += suite-shutdown

suite-shutdown: guest FORCE
	@$(CHECK) shutdown tests/shutdown/run
