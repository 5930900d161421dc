"""A roster as plain data, with no database: its rows, totals and violations."""
