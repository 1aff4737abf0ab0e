"""The formats: one table, and a module or folder for each row. None imports another."""
