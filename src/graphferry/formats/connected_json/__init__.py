"""Connected JSON in all its versions, and the Graph Entry Format.

`cj8`, `cj3` and `gef` are the rows of the format table. They share one reader,
which takes every spelling; a `Dialect` says what each means and which need a repair.
"""
