"""Rules in a head nurse's words, and the presets that a unit can start from. Nothing here reads the database."""
