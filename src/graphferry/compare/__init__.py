"""Comparing documents by meaning. Both `diff` and `digest` work on one normal form."""
