"""Graphferry beside its peers, as whole processes in one run. See docs/performance.md."""
