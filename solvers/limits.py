"""How large a problem may be. Anything larger is refused before any work is done on it."""

FILE_BYTES = 50_000_000
STAFF = 5_000
DAYS = 732
CODES = 250
PARTS = 4  # of one day
CHOICES = 100_000_000  # staff x days x codes
RULES = 300_000
HISTORY_DAYS = 732
PATTERN_STEPS = 62
TEXT = 500
MINUTES = 10_080
COUNT = 10_000_000  # any min or max
WEIGHT = 1_000_000
WORKLOAD = 100_000
SECONDS = 86_400
THREADS = 256

# These two are for solving only, so that a larger problem still opens. `rule_sizes` says what they count.
CELLS_READ = 50_000_000
COUNTS = 2_000_000
