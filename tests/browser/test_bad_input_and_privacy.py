from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.support import noise


def column(values, name="value"):
    return "\n".join([name, *map(str, values)])


def test_bad_files_get_a_sentence_and_nothing_is_lost(visitor):
    visitor.open("?data=lake&step=data")
    for content, sentence in (("", "file is empty"), ("a\nb\nc\n", "no column of numbers")):
        visitor.offer("bad.csv", content)
        visitor.sees(sentence, "#notice-data")
        visitor.sees("98 values")
    visitor.upload("flat.csv", column([7] * 30))
    visitor.sees("Nothing varies: every value is 7")
    visitor.upload("short.csv", column([1, 2, 4]))
    visitor.step("forecast")
    visitor.sees("too short, with 3 values")
    assert visitor.traces("series")[0][1] == [1, 2, 4]


def test_a_refused_setting_is_explained_beside_its_control(visitor):
    visitor.open("?data=sunspots&model=AR(2)&step=diagnose")
    before = visitor.table("coefficients")
    visitor.pick("Transform", "Log")
    visitor.sees("1711 (observation 12) is 0", "#notice-transform")
    expect(visitor.control("Transform")).to_have_value("None")
    visitor.type("Model", "ARMAA(1,1)")
    visitor.sees("the nearest is ARMA(p,q)", "#notice-model")
    expect(visitor.control("Model")).to_have_value("ARMAA(1,1)")
    visitor.page.get_by_text("More: range").click()
    visitor.type("From", "17500")
    visitor.sees("17500", "#notice-terms")
    expect(visitor.control("From")).to_have_value("17500")
    assert visitor.table("coefficients") == before


def test_a_code_for_missing_values_is_asked_about(visitor):
    visitor.start_with("rain.csv", column([*noise(20), -999, *noise(20)]))
    visitor.sees("-999 lies far from the other values")
    visitor.press("Count it as missing")
    visitor.sees("-999 taken as missing")
    assert visitor.table("summary")["Missing"] == ["1"]


def test_a_users_text_stays_text(visitor):
    name = "<a href=x>$y$</a>"
    visitor.open("?data=lake&model=AR(1)&step=diagnose")
    visitor.page.wait_for_selector("mjx-container")  # MathJax is loaded, and Plotly could use it
    visitor.upload("<b>mine.csv", column(noise(50), name))
    visitor.sees("<b>mine.csv", "#view .series h2")
    visitor.sees(name, "#plot-series .ytitle")
    expect(visitor.page.locator("#view b, #plot-series svg a")).to_have_count(0)
    visitor.page.hover("#plot-series")
    _, image = visitor.download(visitor.page.locator("button[data-image=svg]").first)
    assert "$y$" in "".join(ElementTree.fromstring(image).itertext())
    assert b"math-group" not in image


def test_two_browsers_never_see_each_others_data(visitor, guest):
    first, second = visitor, guest
    for visitor, name, length in ((first, "first", 40), (second, "second", 60)):
        visitor.start_with(f"{name}-private.csv", column(noise(length)))
    for visitor, own, other, length in (
        (first, "first", "second", 40),
        (second, "second", "first", 60),
    ):
        visitor.reopen()
        visitor.sees(f"{length} values")
        visitor.open("?data=lake&step=compare&max_p=0&max_q=0")
        visitor.control("Series").click()
        expect(visitor.page.get_by_role("option", name=f"{own}-private.csv")).to_be_visible()
        assert f"{other}-private" not in visitor.page.content()


def test_the_page_cannot_reach_another_server(visitor):
    """The other server is our own under another name, so nothing would leave this machine."""
    blocked = visitor.page.evaluate(
        """(other) => new Promise((resolve) => {
          addEventListener("securitypolicyviolation", (x) => resolve(x.effectiveDirective));
          fetch(other, { mode: "no-cors" }).then(() => resolve("nothing"), () => {});
        })""",
        visitor.address.replace("127.0.0.1", "localhost"),
    )
    assert blocked == "connect-src"
    visitor.faults = [fault for fault in visitor.faults if "localhost" not in fault]
