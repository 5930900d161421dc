"""Lets `python -m roster_site` run the `wardrota` command."""

from roster_site.console import main

main()
