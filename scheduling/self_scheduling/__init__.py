"""Windows in which staff pick their own shifts."""
