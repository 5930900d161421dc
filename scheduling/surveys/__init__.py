"""Questionnaires in which staff rank what they dislike, and the rule weights that follow."""
