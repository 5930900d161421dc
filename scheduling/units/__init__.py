"""What is entered before a run: hospitals, units, shifts, staff, demand, rules, requests and holidays."""
