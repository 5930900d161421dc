"""A head nurse starts from her own workbook, and goes on editing in Excel."""

from playwright.sync_api import expect

from tests.factories import make_administrator, make_hospital
from tests.scheduling.sheets.support import NUMBERS, as_xlsx, opened, people, saved
from tests.support.browser import PHONE, assert_accessible, scrolls_sideways


def choose(page, content):
    page.get_by_label("File", exact=True).set_input_files(
        {"name": "ward.xlsx", "mimeType": "", "buffer": content}
    )
    page.get_by_role("button", name="Preview").click()


def test_from_an_old_roster_to_a_unit_and_through_excel_again(page, log_in):
    make_hospital()
    log_in(make_administrator())
    page.goto("/units/import/")
    assert_accessible(page)
    choose(page, as_xlsx([["Ward 5"], ["Name", *NUMBERS], ["Patients", *[20] * 31], *people()]))
    expect(page.get_by_role("alert")).to_contain_text("no title gives the month")
    page.get_by_label("First day of the period").fill("2027-03-01")
    page.get_by_role("button", name="Read it again").click()

    expect(page.locator("#understood tbody tr")).to_have_count(6)
    expect(page.get_by_text("Not taken for people: Patients")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Name of the unit").fill("Ward 5")
    page.get_by_label("N starts").fill("22:00")
    page.get_by_label("N ends").fill("06:00")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.get_by_text("New shift: N, 22:00")).to_be_visible()
    page.get_by_role("button", name="Import", exact=True).click()

    expect(page.locator("table#roster")).to_contain_text("Flo Specimen")
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel", exact=True).click()
    book = opened(download.value.path().read_bytes())
    book["Roster"]["B5"] = "E"
    page.goto(page.locator("a", has_text="Import an edited workbook").get_attribute("href"))
    choose(page, saved(book))
    expect(page.locator("#differences tbody td")).to_have_text(["Ada Sample", "Mon 1 Mar", "D", "E"])
    page.set_viewport_size(PHONE)
    assert not scrolls_sideways(page)
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("“ward.xlsx” is imported.")).to_be_visible()
