from playwright.sync_api import expect

from tests.browser.axe import serious_faults


def test_from_a_series_through_the_grid_to_a_forecast_and_its_code(visitor, typist):
    page, keyboard = visitor.page, visitor.page.keyboard
    visitor.open("?data=air_passengers&step=data")
    page.focus("h1 a")
    typist.tab_to(visitor.control("Series"))
    typist.press("ArrowDown", "ArrowDown", "Enter")
    visitor.sees("Lake Huron", ".series h2")
    typist.tab_to(visitor.control("Differences d"))
    typist.press("ArrowRight")
    assert "&d=1" in page.url
    typist.press("ArrowLeft")
    typist.tab_to("[data-step=compare]")
    typist.press("Enter")
    typist.tab_to(".arima .cell")
    typist.press("ArrowDown", "ArrowRight", "Enter")
    typist.is_at('.cell[aria-label^="ARMA(1,1):"][aria-pressed=true]')
    keyboard.press("Tab")
    assert page.locator(".cell:focus").count() == 0
    typist.tab_to(".keeping button")
    typist.press("Enter")
    assert list(visitor.table("shortlist-0")) == ["ARMA(1,1)"]
    expect(page.locator("#view :focus")).to_have_count(1)  # though that button has gone

    page.focus("#skip")
    keyboard.press("Enter")
    typist.is_at("[data-step=data]")
    typist.tab_to("[data-step=forecast]")
    typist.press("Space")
    typist.tab_to(".numbers .table")
    assert "1973" in visitor.table("forecast")

    page.focus("[data-dialog=export]")
    keyboard.press("Enter")
    expect(page.locator("[role=dialog] :focus")).to_have_count(1)
    typist.tab_to("[data-dialog=code]")
    keyboard.press("Enter")
    visitor.sees("ARMA(1,1)", "#code")
    typist.tab_to("#code")
    keyboard.press("Escape")
    typist.is_at("[data-dialog=export]")


def test_an_upload_its_menus_and_its_sheet(visitor, typist):
    page = visitor.page
    visitor.open("?data=lake&step=data")
    visitor.control("Series").focus()
    with page.expect_file_chooser():  # early, since it takes a moment to start listening
        typist.tab_to("#upload")
        page.keyboard.press("Enter")
    rows = "".join(f"{2020 + n // 12}-{n % 12 + 1:02},{n * n % 17}\n" for n in range(36))
    visitor.upload("sales.csv", f"month,sales\n{rows}")
    page.focus("[data-step=forecast]")
    typist.tab_to("select[aria-label=Calendar]")
    typist.press("ArrowDown")
    typist.is_at("select[aria-label=Calendar]")  # a new element by now
    typist.press("ArrowUp")
    typist.tab_to('#preview [aria-label^="Row 36:"]')
    typist.press("Enter")
    visitor.sees("35 values")


def test_the_labs_sliders_and_quiz(visitor, typist):
    visitor.open("?page=lab&process=AR(1)&seed=42")
    visitor.page.focus("#more button")
    typist.tab_to(visitor.control("ar1"))
    visitor.page.keyboard.press("ArrowLeft")
    visitor.sees("0.69 y", ".formula")
    typist.back_to("#more :text('Name that model')")
    typist.press("Enter")
    typist.tab_to(".guesses button")
    typist.press("Enter")
    assert serious_faults(visitor, "main", ".plot") == []
    typist.tab_to(visitor.button("Next puzzle"))
    typist.press("Enter")
    visitor.sees("Puzzle 2")
