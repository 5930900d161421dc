"""The Django project: settings, the console entry, and the processes that `serve` runs."""
