"""Importing rosters, staff, leave, demand and patient counts from spreadsheets."""
