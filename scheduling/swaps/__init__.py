"""Shifts that staff offer and exchange, and the head nurse's decision on them."""
