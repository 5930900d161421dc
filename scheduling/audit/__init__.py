"""A unit's audit trail of times, shifts, leave and sign-off."""
