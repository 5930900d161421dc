"""Telling staff about changes, in the portal and by email."""
