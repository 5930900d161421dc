"""The ward's board, and the times that people really work."""
