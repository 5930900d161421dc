"""Logins: users, passwords, invitations and reset links."""
