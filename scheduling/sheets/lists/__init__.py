"""The lists that a unit can import beside its rosters, as plain rows."""
