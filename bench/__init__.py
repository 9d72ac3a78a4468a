"""The benchmark, and the real programs that it shares with the test suites."""
