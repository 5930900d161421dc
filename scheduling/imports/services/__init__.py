"""Importing spreadsheets. A preview is the import itself, in a transaction that is rolled back."""
