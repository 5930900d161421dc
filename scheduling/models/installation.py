"""Facts about the installation itself, kept in the database so that every web process shares them."""

from django.db import models


class Milestone(models.Model):
    """Something that is done once in an installation's life, such as loading the samples."""

    name = models.CharField(max_length=50, unique=True)

    def __str__(self) -> str:
        return self.name


class Strike(models.Model):
    """One try that counts against a visitor's address for a few minutes."""

    scope = models.CharField(max_length=100)
    address = models.CharField(max_length=64)
    subject = models.CharField(max_length=64, help_text="A digest of what was tried; repeats count once.")
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"{self.scope} from {self.address}"
