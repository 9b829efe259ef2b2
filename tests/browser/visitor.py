"""One person at the page."""

import json
from contextlib import contextmanager

from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
_PATIENCE_MS = 60_000
_IS_SETTLED = """() => document.body?.dataset.status === "ready"
    && [...document.querySelectorAll(".plot")].every((plot) => plot.querySelector(".trace"))"""
expect.set_options(timeout=20_000)


def _is_answer(response):
    """From the callback that fills the view, or from the route that does the same."""
    return "view.children" in (response.request.post_data_buffer or b"")[:400].decode(
        "latin-1"
    ) or response.url.endswith("/_answer")


class Visitor:
    def __init__(self, page, address):
        self.page, self.address, self.faults = page, address, []
        page.set_default_timeout(_PATIENCE_MS)
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        page.on("console", lambda line: line.type == "error" and self.faults.append(line.text))
        page.on("request", self._check_origin)

    def _check_origin(self, request):
        if not request.url.startswith((self.address, "data:", "blob:")):
            self.faults.append(f"request to {request.url}")

    def settle(self):
        self.page.wait_for_function(_IS_SETTLED, polling=30)

    @contextmanager
    def answered(self):
        with self.page.expect_response(_is_answer):
            yield
        self.settle()

    def open(self, query=""):
        """Loading the page takes seconds, so one that is already there is used again."""
        if self.page.url.startswith(self.address):
            return self.go(query or "?")
        self.page.goto(self.address + query)
        return self.settle()

    def tidy_up(self):
        """Leave the page as the next test expects a new one."""
        self.page.set_viewport_size(LAPTOP)
        self.page.mouse.move(0, 0)
        self.page.keyboard.press("Escape")  # closes a menu
        self.page.evaluate(
            """() => {
                localStorage.clear();
                tsdashDialogs.open("");
                document.querySelectorAll("details").forEach((part) => (part.open = false));
                document.body.removeAttribute("data-unfolded");
                document.activeElement.blur();
            }"""
        )
        if self.page.get_attribute("body", "data-status") in ("waiting", "working"):
            self.page.dispatch_event("#cancel", "click")
            self.page.wait_for_selector("body[data-status=stopped]")

    def go(self, query):
        """To another view, without loading the page again."""
        with self.answered():
            self.page.evaluate("tsdash.open", query)

    def reload(self):
        self.page.reload()
        self.settle()

    def reopen(self):
        """Open the link in the address bar. Whatever it fails to hold is lost, as in a reload."""
        self.go(self.page.evaluate("location.search"))

    def click(self, selector):
        with self.answered():
            self.page.click(selector)

    def button(self, text):
        """By its text or label: `get_by_role` would work out the role of every element."""
        quoted = json.dumps(text, ensure_ascii=False)
        named = f"button:is(:has-text({quoted}), [aria-label*={quoted}]):visible"
        return self.page.locator(named).first

    def press(self, text):
        with self.answered():
            self.button(text).click()

    def download(self, button):
        """The file's name and its bytes."""
        with self.page.expect_download() as caught:
            button.click()
        return caught.value.suggested_filename, caught.value.path().read_bytes()

    def step(self, name):
        self.click(f"[data-step={name}]")

    def control(self, label):
        return self.page.get_by_label(label, exact=True).first

    def choose(self, label, option):
        """In a row of segments."""
        with self.answered():
            self.control(label).get_by_text(option, exact=True).click()

    def pick(self, label, option):
        """From a menu."""
        with self.answered():
            self.control(label).click()
            menu = self.page.get_by_role("listbox", name=label)
            menu.get_by_role("option", name=option, exact=True).click()

    def select(self, label, option):
        """From one of the browser's own menus."""
        with self.answered():
            self.control(label).select_option(label=option)

    def type(self, label, text):
        with self.answered():
            self.control(label).fill(text)
            self.control(label).press("Enter")

    def offer(self, name, content):
        content = content.encode() if isinstance(content, str) else content
        file = {"name": name, "mimeType": "text/csv", "buffer": content}
        self.page.set_input_files("input[type=file]", file)

    def start_with(self, name, content):
        """Upload a file as the first thing, whichever view the last test left open."""
        self.page.evaluate("history.replaceState(null, '', '?')")
        self.upload(name, content)

    def upload(self, name, content):
        with self.answered():
            self.offer(name, content)

    def sees(self, text, within=".headline"):
        expect(self.page.locator(within).first).to_contain_text(text)

    def table(self, name):
        """The cells of each row, by the row's first cell."""
        rows = self.page.locator(f"#{name} tbody tr").evaluate_all(
            "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
        )
        return {first: rest for first, *rest in rows}

    def traces(self, plot):
        """x and y of each trace, as drawn."""
        return self.page.locator(f"#plot-{plot} .js-plotly-plot").evaluate(
            "(plot) => plot._fullData.map((trace) => [[...trace.x ?? []], [...trace.y ?? []]])"
        )

    def zoom(self, plot, start, end):
        """It returns once the detail has come and is drawn."""
        self.page.locator(f"#plot-{plot} .js-plotly-plot").evaluate(
            """async (plot, range) => {
                const points = () => plot._fullData[0].x.length;
                const before = points();
                await Plotly.relayout(plot, { "xaxis.range": range });
                while (points() === before) await new Promise(requestAnimationFrame);
            }""",
            [start, end],
        )
