"""The `backup` command, which writes the whole installation to one file."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from scheduling.backups.tables import BackupError
from scheduling.backups.writing import write_backup


class Command(BaseCommand):
    help = "Write the whole installation to one file. The site may be running."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the zip file to write")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            write_backup(file)
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(f"Backed up to {file} ({file.stat().st_size:,} bytes).")
