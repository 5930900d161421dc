"""Making rosters: the Run page, runs, reruns and alternatives, and turning a unit's rows into a problem."""
