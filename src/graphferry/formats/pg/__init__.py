"""The Property Graph Exchange Format 1.0: one data model in three syntaxes.

Section numbers in this package are those of https://pg-format.github.io/specification/.
"""
