"""The default solver and the exact one."""
