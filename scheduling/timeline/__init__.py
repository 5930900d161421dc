"""What each person works, where and when, across units and periods."""
