"""Fuzzing of the parsers that are our own. See docs/fuzzing.md."""
