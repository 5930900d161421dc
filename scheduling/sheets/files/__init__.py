"""Readers that turn each file format into pages of text, within size limits."""
