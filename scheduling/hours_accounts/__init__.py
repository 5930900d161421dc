"""Each person's hours against their contract, carried from one published roster to the next."""
