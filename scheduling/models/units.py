"""Hospitals, their units and holidays, and each unit's shifts, subunits, duties and kinds of leave."""

import datetime as dt
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

CODE_LENGTH = 64
NAME_LENGTH = 200
MINUTES_A_DAY = 24 * 60
HOURS_A_WEEK = 7 * 24


def weight_field(verbose_name: object, **options: object) -> models.DecimalField:
    """A weight as the problem file allows it: 0 to 1,000,000, with at most three decimals."""
    bounds = [MinValueValidator(0), MaxValueValidator(1_000_000)]
    return models.DecimalField(verbose_name, max_digits=10, decimal_places=3, validators=bounds, **options)  # type: ignore[arg-type]


def saturday_and_sunday() -> list[int]:
    return [5, 6]


class Hospital(models.Model):
    name = models.CharField(_("name"), max_length=NAME_LENGTH, unique=True)
    country = models.CharField(_("country"), max_length=2, blank=True)
    region = models.CharField(_("region"), max_length=40, blank=True)
    timezone = models.CharField(_("time zone"), max_length=64, default="UTC")

    class Meta:
        ordering = ("name",)
        verbose_name = _("hospital")
        verbose_name_plural = _("hospitals")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    def today(self) -> dt.date:
        """Today's date in the hospital's time zone, which need not be the server's."""
        return timezone.localdate(timezone=self.zone)


class Unit(models.Model):
    """A ward or department with a roster of its own."""

    hospital = models.ForeignKey(Hospital, models.PROTECT, related_name="units", verbose_name=_("hospital"))
    name = models.CharField(_("name"), max_length=NAME_LENGTH)
    head_nurses = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        blank=True,
        related_name="headed_units",
        verbose_name=_("head nurses"),
    )
    # Weekdays as `date.weekday()` numbers them, in the order in which the weekend runs.
    weekend = models.JSONField(_("weekend days"), default=saturday_and_sunday)
    full_time_hours = models.DecimalField(
        _("full-time hours a week"),
        max_digits=5,
        decimal_places=2,
        default=Decimal(40),
        validators=[MinValueValidator(1), MaxValueValidator(HOURS_A_WEEK)],
    )
    wish_weight = weight_field(_("weight of a wish"), default=Decimal(10))
    request_notice_days = models.PositiveSmallIntegerField(
        _("requests close, in days before the month"),
        default=0,
        validators=[MaxValueValidator(366)],
    )
    request_quota = models.PositiveSmallIntegerField(
        _("requests for each person a month"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(366)],
    )
    off_label = models.CharField(_("show a day off as"), max_length=8, blank=True)
    follows_hospital_holidays = models.BooleanField(_("keep the hospital's holidays"), default=True)
    # The period to offer for the first run, where the unit was made for one (as from a problem file).
    default_start = models.DateField(null=True, blank=True)
    default_days = models.PositiveSmallIntegerField(null=True, blank=True)

    class Meta:
        ordering = ("hospital__name", "name")
        constraints = (models.UniqueConstraint(fields=("hospital", "name"), name="unit_name_once"),)
        verbose_name = _("unit")
        verbose_name_plural = _("units")

    def __str__(self) -> str:
        return self.name


class Holiday(models.Model):
    """An edit to the country's calendar: a holiday that is added or, if not `observed`, removed.

    Without a unit it holds for the whole hospital. A unit's own row wins over the hospital's.
    """

    hospital = models.ForeignKey(Hospital, models.CASCADE, related_name="holidays")
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, blank=True, related_name="holidays")
    date = models.DateField(_("date"))
    name = models.CharField(_("name"), max_length=NAME_LENGTH, blank=True)
    observed = models.BooleanField(default=True)

    class Meta:
        ordering = ("date",)
        constraints = (
            models.UniqueConstraint(fields=("unit", "date"), name="unit_holiday_once"),
            models.UniqueConstraint(
                fields=("hospital", "date"),
                condition=models.Q(unit=None),
                name="hospital_holiday_once",
            ),
        )
        verbose_name = _("holiday")
        verbose_name_plural = _("holidays")

    def __str__(self) -> str:
        return self.name or self.date.isoformat()


class Coded(models.Model):
    """Something that rules and rosters call by a short code. Rows keep the order in which they were made."""

    code = models.CharField(_("code"), max_length=CODE_LENGTH)
    name = models.CharField(_("name"), max_length=NAME_LENGTH, blank=True)

    class Meta:
        abstract = True
        ordering = ("pk",)
        constraints = (models.UniqueConstraint(fields=("unit", "code"), name="%(class)s_code_once"),)

    def __str__(self) -> str:
        return self.name or self.code

    @property
    def description(self) -> str:
        """What to show beside the code."""
        return str(self)

    @property
    def full_name(self) -> str:
        """What to show in a list of choices, where it must differ from all the others."""
        return str(self)


class Subunit(Coded):
    """A room or station within a unit."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="subunits")

    class Meta(Coded.Meta):
        verbose_name = _("subunit")
        verbose_name_plural = _("subunits")


class Shift(Coded):
    unit = models.ForeignKey(Unit, models.CASCADE, related_name="shifts")
    start = models.TimeField(_("starts"), null=True, blank=True)
    minutes = models.PositiveIntegerField(_("length in minutes"))
    # 1 where the shift starts on the calendar day after its column, as a 24:00-08:00 night does.
    day_offset = models.PositiveSmallIntegerField(default=0)
    is_night = models.BooleanField(_("counts as a night"), default=False)

    class Meta(Coded.Meta):
        verbose_name = _("shift")
        verbose_name_plural = _("shifts")

    @property
    def end(self) -> dt.time | None:
        if self.start is None:
            return None
        minute = (self.start.hour * 60 + self.start.minute + self.minutes) % MINUTES_A_DAY
        return dt.time(*divmod(minute, 60))

    @property
    def hours(self) -> float:
        return self.minutes / 60


class Duty(Coded):
    """A shift in a subunit: what a person can work on a day.

    Workloads are what the solvers read. They come from a problem file, or follow from the patient counts.
    """

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="duties")
    shift = models.ForeignKey(Shift, models.CASCADE, related_name="duties", verbose_name=_("shift"))
    subunit = models.ForeignKey(
        Subunit,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="duties",
        verbose_name=_("subunit"),
    )
    patients = models.FloatField(_("patients on a weekday"), null=True, blank=True)
    weekend_patients = models.FloatField(_("patients on a weekend day"), null=True, blank=True)
    workload = models.FloatField(null=True, blank=True)
    weekend_workload = models.FloatField(null=True, blank=True)

    class Meta(Coded.Meta):
        verbose_name = _("duty")
        verbose_name_plural = _("duties")

    @property
    def description(self) -> str:
        return self.name or (f"{self.subunit}, {self.shift}" if self.subunit else str(self.shift))

    @property
    def full_name(self) -> str:
        return f"{self.code} ({self.description})"


class RestKind(Coded):
    """A kind of leave, or another day not worked beside the built-in `off`."""

    unit = models.ForeignKey(Unit, models.CASCADE, related_name="rest_kinds")
    minutes = models.PositiveIntegerField(_("paid minutes a day"), default=0)
    # A fixed rest appears only where it was granted, as leave does. The solver may place the others.
    fixed = models.BooleanField(_("only where granted"), default=True)

    class Meta(Coded.Meta):
        verbose_name = _("kind of leave")
        verbose_name_plural = _("kinds of leave")

    @property
    def hours(self) -> float:
        return self.minutes / 60
