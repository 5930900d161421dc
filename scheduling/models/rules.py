"""The rules that a unit has chosen from the catalogue."""

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

MAX_WEIGHT = 1_000_000
NAME_LENGTH = 120


class UnitRule(models.Model):
    """One catalogue entry with its settings, its weight and whom it binds."""

    unit = models.ForeignKey("scheduling.Unit", models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=40)
    settings = models.JSONField(default=dict, blank=True)
    name = models.CharField(_("name"), max_length=NAME_LENGTH, blank=True)
    weight = models.DecimalField(
        _("weight"),
        max_digits=10,
        decimal_places=3,
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(MAX_WEIGHT)],
    )
    group = models.ForeignKey(
        "scheduling.Group", models.RESTRICT, null=True, blank=True, related_name="rules"
    )
    person = models.ForeignKey(
        "scheduling.Staff", models.CASCADE, null=True, blank=True, related_name="rules"
    )
    enabled = models.BooleanField(_("in use"), default=True)

    class Meta:
        ordering = ("pk",)
        constraints = (
            models.CheckConstraint(
                condition=models.Q(group=None) | models.Q(person=None),
                name="rule_has_one_scope",
            ),
        )

    def __str__(self) -> str:
        return self.name or self.kind

    @property
    def hard(self) -> bool:
        """Whether the rule must always hold, which is so if it has no weight."""
        return self.weight is None

    @property
    def key(self) -> str:
        """What this row's rules carry as `key` in a problem."""
        return f"rule:{self.pk}"

    @property
    def scope(self) -> str:
        """A reference to the group or person that the rule is for, or an empty string for everyone."""
        if self.group_id:
            return f"group:{self.group_id}"
        return f"staff:{self.person_id}" if self.person_id else ""

    @scope.setter
    def scope(self, ref: str) -> None:
        kind, _colon, pk = ref.partition(":")
        self.group_id = int(pk) if kind == "group" else None
        self.person_id = int(pk) if kind == "staff" else None
