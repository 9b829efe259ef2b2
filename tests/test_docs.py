import re
import shlex

import pytest

import tsdash
from components.analysis.changes import state_from
from components.state.state import PARAMETERS
from tests.components.asking import workspace_in
from tests.support import ROOT
from tsdash.cli import main
from tsdash.cli.serve import serve
from tsdash.data.dialect import OPTIONS
from tsdash.fitting import parse_model, parse_system

PAGES = {
    page: page.read_text("utf-8")
    for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))
}
ALL = "\n".join(PAGES.values())


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", ALL, re.S)


COMMANDS = [
    line for block in blocks("sh") for line in block.splitlines() if line.startswith("tsdash")
]


@pytest.fixture
def in_a_clone(tmp_path, monkeypatch):
    def examples_at(text):
        return text.replace("tsdash/data/examples", (ROOT / "tsdash/data/examples").as_posix())

    monkeypatch.chdir(tmp_path)
    return examples_at


@pytest.mark.parametrize("code", blocks("python"), ids=range(len(blocks("python"))))
def test_python_examples_run_and_print(code, in_a_clone, capsys):
    exec(in_a_clone(code), {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_run_and_print(command, in_a_clone, monkeypatch, capsys):
    monkeypatch.setattr(serve, "callback", lambda **flags: print(flags))  # it would never return
    main(shlex.split(in_a_clone(command), comments=True)[1:])
    assert capsys.readouterr().out


def test_make_has_every_target_that_is_named():
    targets = re.search(r"\.PHONY: (.*)", (ROOT / "Makefile").read_text())[1].split()
    named = set(re.findall(r"(?:^|`)make ([\w-]+)", ALL, re.M))
    assert {"run", "test"} <= named <= set(targets)


def test_model_texts_and_links_can_be_read(tmp_path):
    table = ALL.partition("## Model text")[2].partition("## Python")[0]
    models = re.findall(r"`([A-Z][^`]*)`", table)
    assert len(models) > 10
    assert all(parse_system(text) or parse_model(text) for text in models)
    for query in re.findall(r"`(\?\w+=[^`]+)`", ALL):
        assert state_from(query, workspace_in(tmp_path))[1] == []


def test_all_that_is_kept_for_good_is_documented():
    in_code = set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`\n]+)`", ALL))))
    flags = {option.opts[0] for option in serve.params} - {"file", "--no-browser"}
    sliders = {name for name in PARAMETERS if re.fullmatch(r"[a-z]+\d|skew", name)}
    assert {*tsdash.__all__, *PARAMETERS, *OPTIONS, *flags} - sliders - in_code == {"dialect"}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for name, anchor in re.findall(r"(?:\]\(|src=\")([\w/.]*)#?([\w-]*)[)\"]", PAGES[page]):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in target.read_text("utf-8").lower()
