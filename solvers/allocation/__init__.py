"""Sharing a pool of staff among hospitals (Chen, Huang, Chiang and Chen, 2020).

Only `runner` solves anything. The rest is arithmetic over rosters already solved, so the site can run the
same methods as background jobs.
"""
