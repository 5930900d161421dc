"""Rules in a head nurse's words, and the presets that a unit can start from. No database is read."""
