"""Facts about the installation itself, kept in the database so that every web process shares them."""

from django.db import models


class Milestone(models.Model):
    """Something that is done once in an installation's life, such as loading the samples."""

    name = models.CharField(max_length=50, unique=True)

    def __str__(self) -> str:
        return self.name


class Strike(models.Model):
    """One attempt that counts towards an IP address's rate limit for a few minutes."""

    scope = models.CharField(max_length=100)
    address = models.CharField(max_length=64)
    subject = models.CharField(max_length=64, help_text="A digest of what was tried; repeats count once.")
    at = models.DateTimeField(auto_now_add=True, db_index=True)

    def __str__(self) -> str:
        return f"{self.scope} from {self.address}"


class Submission(models.Model):
    """A form that is being handled, or was a moment ago.

    If it is submitted again, it gets the same response.
    """

    key = models.CharField(max_length=64, primary_key=True)  # a digest of the form's address and fields
    browser = models.CharField(max_length=64, db_index=True)  # a digest of its CSRF cookie
    answer = models.BinaryField(null=True)  # encrypted; None while the form is being handled
    expires_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.key
