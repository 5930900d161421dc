import subprocess
import sys

from django.core.management import BaseCommand

from roster_site import environment


class Command(BaseCommand):
    help = "Run every test. Any arguments go to pytest."

    def run_from_argv(self, argv: list[str]) -> None:
        if environment.INSTALLED:
            sys.exit("The tests are not installed. Run `python3 manage.py test` in a checkout.")
        sys.exit(subprocess.call([sys.executable, "-m", "pytest", *argv[2:]], cwd=environment.ASSETS))
