def test_from_setting_an_assignment_to_its_marks(visitor):
    page = visitor.page

    def follow(link):
        """Where the short link leads, without the seconds that loading the page takes."""
        target = page.request.get(link, max_redirects=0).headers["location"]
        visitor.go(target.removeprefix("/"))

    visitor.open("?page=lab&view=tours")
    visitor.press("Assignments")
    for model in ("AR(2)", "MA(1)", "MA(2)", "ARMA(1,1)"):
        visitor.control(model).uncheck()
    visitor.control("Length T").fill("3")
    visitor.button("Create the links").click()
    visitor.sees("from 50 to 2,000", ".form .notice")
    visitor.control("Length T").fill("100")
    visitor.press("Create the links")
    visitor.sees(visitor.address, "#assignment-class")
    for_class, private = (page.text_content(f"#assignment-{x}") for x in ("class", "private"))

    follow(for_class)
    visitor.type("Name or number", "<b>1001</b>")
    assert visitor.download(visitor.button("Download the series"))[1].count(b"\n") == 101
    visitor.press("Open it in the Workbench")
    visitor.type("Model", "AR(1)")
    visitor.press("Hand in")
    visitor.button("Hand it in").click()
    visitor.sees("Received from <b>1001</b>: AR(1)", "#assignment-receipt")

    follow(private)
    assert visitor.table("marks")["<b>1001</b>"][:3] == ["AR(1)", "AR(1)", "1"]
    assert b"<b>1001</b>,AR(1),AR(1),1" in visitor.download(visitor.button("Download the marks"))[1]
    page.get_by_text("Delete this assignment").click()
    visitor.press("Delete it")
    follow(for_class)
    visitor.sees("no such assignment")
