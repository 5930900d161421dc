"""The commands that work on problem and roster files, and the benchmarks' command."""
