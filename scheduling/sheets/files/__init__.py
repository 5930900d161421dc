"""Each file format, turned into pages of text within stated limits."""
