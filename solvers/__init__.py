"""Rostering as a library: read a problem, solve it, check the result. It knows nothing of Django."""
