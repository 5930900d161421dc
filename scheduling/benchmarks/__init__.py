"""The suites of the benchmark command."""
