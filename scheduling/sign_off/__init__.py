"""A second person's approval of a roster before it is published."""
