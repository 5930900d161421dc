"""Downloads and figures over published rosters: Excel, payroll and fairness."""
