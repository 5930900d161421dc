"""Handing a person their data, and anonymising them."""
