"""Reads and writes spreadsheets, to and from plain rows. Nothing here touches the database."""
