"""Hours for payroll: overtime, locked periods, and the adjustments that follow them."""
