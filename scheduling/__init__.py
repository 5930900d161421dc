"""The web app: units, staff, rules, runs and rosters."""
