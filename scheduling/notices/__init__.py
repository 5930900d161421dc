"""Notifying staff of changes, in the portal and by email."""
