"""Validation of what users type, by area."""
