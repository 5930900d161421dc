"""How a roster's codes are shown to people: their colours, and their meanings in words."""
