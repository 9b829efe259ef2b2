from tests.browser.axe import serious_faults


def test_from_setting_an_assignment_to_its_marks_by_keyboard(visitor, typist):
    page, keyboard = visitor.page, visitor.page.keyboard

    def follow(link):
        """Where the short link leads, without the seconds that loading the page takes."""
        target = page.request.get(link, max_redirects=0).headers["location"]
        visitor.go(target.removeprefix("/"))

    def fill(label, text):
        typist.tab_to(visitor.control(label))
        keyboard.press("Control+A")
        keyboard.insert_text(text)

    def is_accessible():
        return serious_faults(visitor, "main", ".plot") == []

    visitor.open("?page=lab&view=tours")
    page.focus("#more button")
    typist.tab_to("[data-page=assignments]")
    typist.press("Enter")
    for model in ("AR(2)", "MA(1)", "MA(2)", "ARMA(1,1)"):
        typist.tab_to(visitor.control(model))
        keyboard.press("Space")
    fill("Length T", "3")
    typist.tab_to("#assignment-create")
    keyboard.press("Enter")
    visitor.sees("from 50 to 2,000", ".form .notice")
    typist.back_to(visitor.control("Length T"))
    keyboard.insert_text("100")
    typist.tab_to("#assignment-create")
    typist.press("Enter")
    visitor.sees(visitor.address, "#assignment-class")
    for_class, private = (page.text_content(f"#assignment-{x}") for x in ("class", "private"))

    follow(for_class)
    assert is_accessible()
    fill("Name or number", "<b>1001</b>")
    typist.press("Enter")
    assert is_accessible()
    assert visitor.download(visitor.button("Download the series"))[1].count(b"\n") == 101
    typist.tab_to(visitor.button("Open it in the Workbench"))
    typist.press("Enter")
    visitor.type("Model", "AR(1)")
    typist.tab_to(".hand-in")
    typist.press("Enter")
    typist.tab_to("#assignment-hand-in")
    keyboard.press("Enter")
    visitor.sees("Received from <b>1001</b>: AR(1)", "#assignment-receipt")

    follow(private)
    assert visitor.table("marks")["<b>1001</b>"][:3] == ["AR(1)", "AR(1)", "1"]
    assert b"<b>1001</b>,AR(1),AR(1),1" in visitor.download(visitor.button("Download the marks"))[1]
    typist.tab_to("summary:text('Delete this assignment')")
    keyboard.press("Enter")
    assert is_accessible()
    typist.tab_to(visitor.button("Delete it"))
    typist.press("Enter")
    follow(for_class)
    visitor.sees("no such assignment")
