import numpy as np
from numpy.testing import assert_allclose
from playwright.sync_api import expect

import tsdash
from components.state.tour_stops import TOURS
from tsdash.lab.quiz import puzzle


def drag(visitor, name, shares):
    """Leaves the mouse button down."""
    box, mouse = visitor.control(name).bounding_box(), visitor.page.mouse
    for step, share in enumerate(shares):
        mouse.move(box["x"] + share * box["width"], box["y"] + box["height"] / 2)
        if not step:
            mouse.down()


def test_the_explorer_follows_a_slider_while_it_is_dragged(visitor):
    visitor.open("?data=lake&step=compare&max_p=1&max_q=1")
    visitor.press("Lab")
    visitor.sees("Stationary")
    frames = []
    visitor.page.on(
        "request",
        lambda request: (
            b"lab-request" in (request.post_data_buffer or b"") and frames.append(request)
        ),
    )
    drag(visitor, "ar1", np.linspace(0.1, 1, 12))
    visitor.sees("Explosive")
    visitor.sees("1.2 yt−1", ".formula")
    visitor.page.mouse.up()
    visitor.page.wait_for_url("**ar1=1.2*")
    path = np.array(visitor.traces("path")[0][1], float)
    assert_allclose(path, tsdash.simulate("AR(1)", {"ar1": 1.2}, seed=1))

    frames.clear()
    visitor.control("ar1").evaluate(
        """(input) => { for (let n = 0; n <= 50; n++) {
            input.value = n / 100; input.dispatchEvent(new Event("input", {bubbles: true})); }
            input.dispatchEvent(new Event("change", {bubbles: true})); }"""
    )
    visitor.page.wait_for_url("**ar1=0.5&*")
    assert len(frames) == 2  # the first value and the last: no backlog
    assert_allclose(visitor.traces("acf")[-1][1][:3], [0.5, 0.25, 0.125])
    visitor.page.go_back()
    visitor.sees("Explosive")
    expect(visitor.control("ar1")).to_have_value("1.2")


def test_a_frame_draws_what_its_link_draws(visitor):
    def shapes():
        return visitor.page.locator("#view :is(.trace, .shapelayer) path").evaluate_all(
            """(all) => all.map((x) => [x.getAttribute("d"), x.getAttribute("transform"),
                getComputedStyle(x).fill, getComputedStyle(x).stroke])"""
        )

    visitor.open("?page=lab&process=AR(2)")
    before = shapes()
    for name, value in (("ar1", "-0.9"), ("T", "80"), ("ar2", "0.05"), ("ar1", "0.1")):
        visitor.control(name).fill(value)
        visitor.page.wait_for_url(f"**&{name}={value}&*")
    link, moved = visitor.page.evaluate("location.search"), shapes()
    visitor.go("?step=compare")  # it has no plots, so all are drawn afresh
    visitor.go(link)
    assert before != moved == shapes()


def test_the_triangle_sets_an_ar2_and_its_series_goes_to_the_workbench(visitor):
    visitor.open("?page=lab")
    visitor.select("p", "2")
    area = visitor.page.locator("#plot-triangle .nsewdrag").bounding_box()
    visitor.page.mouse.click(area["x"] + 0.7 * area["width"], area["y"] + 0.8 * area["height"])
    visitor.sees("Complex roots")
    params = {name: float(visitor.control(name).input_value()) for name in ("ar1", "ar2")}
    assert_allclose(list(params.values()), [0.84, -0.72], atol=0.04)
    visitor.press("Send to the Workbench")
    visitor.reopen()
    visitor.sees("PACF cuts off after lag 2")
    assert_allclose(visitor.traces("series")[0][1], tsdash.simulate("AR(2)", params, seed=1))


def test_a_round_of_the_quiz_is_the_same_for_the_whole_class(visitor, guest):
    found = puzzle("medium", 42, 1)
    truth = found.process.model.replace("ARIMA(0,1,0)", "Random walk")
    for student, guess, score in (
        (visitor, truth, 1),
        (guest, "MA(2)" if truth != "MA(2)" else "AR(1)", 0),
    ):
        student.open("?page=lab&view=quiz&difficulty=medium&seed=42")
        assert_allclose(student.traces("series")[0][1], found.series)
        with student.answered():
            student.page.get_by_role("button", name=guess, exact=True).click()
        student.sees("✓ Right" if score else f"the truth is {truth}")
        assert list(student.table("contest")) == [
            "The truth",
            "Your guess",
            "AIC's pick",
            "BIC's pick",
        ]
        student.press("Next puzzle")
        student.sees("Puzzle 2")
        student.sees(f"{score} of 1", "#score")


def test_an_experiment_can_be_cancelled_and_another_run(visitor):
    visitor.page.evaluate("tsdash.open", "?page=lab&view=experiments&replications=5000")
    visitor.sees("Running 5,000 replications", "#task")
    visitor.button("Cancel").click()
    visitor.sees("Stopped", ".progress")
    visitor.select("Experiment", "White noise and the bands")
    visitor.sees("at one or more of 20 lags")


def test_a_tour_to_its_end(visitor):
    tour = TOURS["airline"]
    visitor.open("?page=lab&view=tours")
    visitor.press(tour.title)
    for stop in range(1, len(tour.stops) + 1):
        visitor.sees(f"{tour.title}, {stop} of", "#tour")
        expect(visitor.page.locator(".headline.error, .notice:not(:empty)")).to_have_count(0)
        visitor.click("#tour .primary")
    visitor.sees("Each tour walks")


def test_projector_mode_holds_across_pages_and_in_the_link(visitor):
    def tick_size():
        return visitor.page.locator("#plot-acf .xtick text").first.evaluate(
            "(t) => parseInt(t.style.fontSize)"
        )

    visitor.open()
    usual = tick_size()
    visitor.press("Projector mode")
    visitor.reopen()
    assert tick_size() > 1.5 * usual
    expect(visitor.page.locator(".sidebar")).to_be_hidden()
    visitor.button("Controls").click()
    visitor.press("Lab")
    visitor.control("ar1").press("ArrowLeft")
    visitor.sees("0.69 y", ".formula")
    assert tick_size() > 1.5 * usual
    visitor.press("Leave projector mode")
    expect(visitor.control("ar1")).to_have_value("0.69")
