"""Shifts that are offered to whoever may lawfully take them, and floats to other units."""
