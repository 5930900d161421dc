"""The month grid as a browser test sees it."""

from playwright.sync_api import expect

RUN_MILLISECONDS = 240_000  # on a cold machine, the first run also compiles the solver


class Grid:
    def __init__(self, page):
        self.page = page
        self.table = page.locator("table#roster")

    def wait(self):
        expect(self.table).to_be_visible(timeout=RUN_MILLISECONDS)
        self.page.wait_for_load_state()
        return self

    def cell(self, row, day):
        return self.table.locator("tbody tr").nth(row).locator("td").nth(day)

    def saved(self):
        expect(self.page.locator("[data-saving]")).to_have_count(0)

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.saved()

    def click(self, button):
        self.page.get_by_role("button", name=button, exact=True).click()
        self.saved()

    def rows(self):
        """Each name to its cells' text."""
        self.saved()
        lines = self.table.locator("tbody tr").evaluate_all(
            "rows => rows.map(row => [...row.querySelectorAll('th, td:not(.total)')].map(c => c.textContent))"
        )
        return {name: codes for name, *codes in lines}

    def text(self):
        return " ".join("".join(code or "-" for code in codes) for codes in self.rows().values())
