"""Changes that were shown to give a roster, where none keeps every hard rule."""
