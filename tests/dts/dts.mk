# SPDX-License-Identifier: MIT
# The overlays and the binding. PYTEST_FLAGS='-k WORD' selects tests.

SLOW_SUITES += suite-dts

suite-dts: modules-6.1 FORCE
	@$(CHECK) dts tests/dts/run $(PYTEST_FLAGS)
