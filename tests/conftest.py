# SPDX-License-Identifier: MIT
"""Ends a pytest run with the line that tests/harness/check counts."""


def pytest_terminal_summary(terminalreporter):
    def count(*outcomes):
        return sum(len(terminalreporter.stats.get(outcome, [])) for outcome in outcomes)

    terminalreporter.write_line(
        f"{count('passed')} passed, {count('failed', 'error', 'skipped')} failed")
