"""Compiles the default solver's first kernels while the database is being set up, and then ends."""

import os

from roster_site.processes.supervisor import follow_supervisor

NICENESS = 10

if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(NICENESS)
    follow_supervisor()
    from solvers.precompile import load_start

    load_start("auto", alone=True)
