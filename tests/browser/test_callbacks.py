"""What the page does when answers come late, out of order or not at all."""

import re
from contextlib import contextmanager

import numpy as np
from playwright.sync_api import expect

from tests.serving import wait_until
from tests.support import arma, column_file

CALLBACKS = re.compile("_dash-update-component")


@contextmanager
def held_back(visitor, act):
    """The first callback that `act` sets off is answered only after the block."""
    held = []
    visitor.page.route(CALLBACKS, lambda route: held.append(route), times=1)
    act()
    wait_until(lambda: visitor.page.wait_for_timeout(10) or held, 20)
    yield
    with visitor.page.expect_response(CALLBACKS):
        held[0].continue_()
    visitor.page.wait_for_timeout(500)  # time enough for it to be drawn, were it to be


def test_a_late_answer_never_replaces_a_newer_one(visitor):
    visitor.open("?data=lake&step=identify")
    with held_back(visitor, visitor.control("Differences d").get_by_text("1").click):
        visitor.choose("Differences d", "2")
    visitor.sees("T = 96", ".acf")
    assert "&d=2" in visitor.page.url
    expect(visitor.control("Differences d").locator(":checked")).to_have_value("2")


def test_a_change_made_while_another_waits_adds_to_it(visitor):
    visitor.open("?data=lake&step=identify")
    with held_back(visitor, visitor.control("Differences d").get_by_text("1").click):
        visitor.type("Lags", "7")
    visitor.sees("T = 97", ".acf")
    assert max(max(lags, default=0) for lags, _ in visitor.traces("acf")) == 7


def test_a_late_frame_never_replaces_a_newer_process(visitor):
    visitor.open("?page=lab&process=AR(1)")
    with held_back(visitor, lambda: visitor.control("ar1").fill("-0.5")):
        visitor.press("MA(1)")
    visitor.sees("ACF cuts off after lag 1")
    expect(visitor.page.locator(".formula").first).to_contain_text("0.6 εt−1")
    np.testing.assert_allclose(visitor.traces("acf")[-1][1][:2], [0.6 / 1.36, 0], atol=1e-12)
    assert "process=MA(1)" in visitor.page.url


def test_a_zoom_gains_detail_unless_the_series_has_changed_and_can_be_undone(visitor):
    def drag_across():
        box, mouse = area.bounding_box(), visitor.page.mouse
        mouse.move(box["x"] + 0.4 * box["width"], box["y"] + box["height"] / 2)
        mouse.down()
        mouse.move(box["x"] + 0.5 * box["width"], box["y"] + box["height"] / 2, steps=3)
        mouse.up()

    def comes_to(condition):
        plot = "document.querySelector('#plot-series .js-plotly-plot')"
        visitor.page.wait_for_function(
            f"""() => {{
                const [low, high] = {plot}._fullLayout.xaxis.range;
                const [span, points] = [high - low, {plot}._fullData[0].x.length];
                return {condition};
            }}"""
        )

    visitor.start_with("long.csv", column_file(100 + arma(10_000, [0.9])))
    visitor.step("identify")
    area = visitor.page.locator("#plot-series .nsewdrag")
    drag_across()
    comes_to("span < 1200 && points > 2500")
    area.dblclick(force=True)
    comes_to("span > 9900 && points < 2500")

    with held_back(visitor, drag_across):
        visitor.choose("Differences d", "1")
    assert max(visitor.traces("series")[0][1]) < 10


def test_a_server_that_does_not_answer_gets_a_sentence_and_the_change_is_kept(visitor):
    visitor.open("?data=lake&step=identify")
    visitor.page.route(CALLBACKS, lambda route: route.abort(), times=1)
    visitor.control("Differences d").get_by_text("1").click()
    visitor.sees("tsdash did not answer", "#notice-view")
    visitor.sees("T = 98", ".acf")
    visitor.type("Lags", "7")
    visitor.sees("T = 97", ".acf")
    expect(visitor.page.locator("#notice-view")).to_be_empty()
    visitor.faults = [fault for fault in visitor.faults if "fail" not in fault.lower()]


def test_a_field_that_is_emptied_on_the_way_to_a_new_value_is_left_alone(visitor):
    visitor.open("?data=air_passengers&step=identify")
    visitor.type("Period", "")
    expect(visitor.control("Period")).to_have_value("")
    expect(visitor.page.locator(".notice:not(:empty)")).to_have_count(0)
    assert "period=12" in visitor.page.url
    visitor.type("Period", "6")
    assert "period=6" in visitor.page.url
