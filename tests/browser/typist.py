"""A visitor with a keyboard alone. Wherever Tab stops, the focus has to show."""

import pytest
from playwright.sync_api import expect

# A radio button is hidden, and its label or a field's box has the ring.
STOP = """(target) => {
    const focused = document.activeElement;
    const isRinged = (part) => part && getComputedStyle(part).outlineStyle !== "none"
        && part.checkVisibility({ opacityProperty: true });
    const parts = [focused, focused.nextElementSibling, focused.closest(".mantine-Input-input")];
    const shows = focused === document.body || parts.some(isRinged);
    return [target.contains(focused), shows ? "" : focused.outerHTML.slice(0, 200)];
}"""


class Typist:
    def __init__(self, visitor):
        self.visitor, self.page, self.keyboard = visitor, visitor.page, visitor.page.keyboard

    def tab_to(self, target, key="Tab"):
        element = (self.page.locator(target) if isinstance(target, str) else target).first
        handle = element.element_handle()
        for _ in range(80):
            self.keyboard.press(key)
            has_arrived, without_ring = handle.evaluate(STOP)
            assert not without_ring, without_ring
            if has_arrived:
                return
        pytest.fail(f"{key} never reaches {target}")

    def back_to(self, target):
        self.tab_to(target, "Shift+Tab")

    def press(self, *keys):
        with self.visitor.answered():
            for key in keys:
                self.keyboard.press(key)

    def is_at(self, selector):
        expect(self.page.locator(selector).first).to_be_focused()
