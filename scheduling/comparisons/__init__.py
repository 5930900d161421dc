"""Comparing solver methods side by side on one month."""
