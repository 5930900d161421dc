"""How a long period is cut into printed pages, from the browser and from Excel alike."""

from math import ceil

from solvers.problem import Problem

MOST_DAYS = 31  # on a page that has the whole period
MOST_WEEKS = 4  # on one of several pages


def page_starts(problem: Problem) -> list[int]:
    """The first day of each page. Pages begin with a week, and are as even as can be."""
    if problem.days <= MOST_DAYS:
        return [0]
    weeks = problem.weeks
    pages = ceil(len(weeks) / MOST_WEEKS)
    return [max(0, weeks[ceil(page * len(weeks) / pages)]) for page in range(pages)]
