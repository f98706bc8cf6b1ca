# SPDX-License-Identifier: MIT

SLOW_SUITES += suite-fuzz

suite-fuzz: FORCE
	@$(CHECK) fuzz tests/fuzz/run
