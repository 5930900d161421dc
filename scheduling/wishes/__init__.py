"""What it would take to meet a wish, or to approve a request for leave."""
