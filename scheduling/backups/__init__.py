"""Backups of the whole installation, in one format for SQLite and PostgreSQL.

A backup is a zip file. `manifest.json` names the format, the migrations that had been applied and each
table's columns, and `TABLE.jsonl` has a JSON list for each row. Tables are described by their migrations and
not by today's models, so a new release can back up an old database and restore an old backup.
"""
