"""What each shift needs against who is present, as plain data that is read without the roster's problem."""
