"""Finding rosters and lists on pages of text, laid out as wards keep them."""
