import re
import shlex

import pytest

import tsdash
from components.analysis.changes import state_from
from components.state.lab import SLIDERS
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
    assert all(parse_system(text) or parse_model(text, 12) for text in models)
    queries = re.findall(r"`(\?\w+=[^`]+)`", ALL)
    assert queries
    for query in queries:
        assert state_from(query, workspace_in(tmp_path))[1] == []


def in_tables(page, *headings):
    """The names that are set as code in the first column of the tables with these headings."""
    names = set()
    for heading, rows in re.findall(
        r"^\| (.*?) \|.*\n((?:\|.*\n)+)", PAGES[ROOT / "docs" / page], re.M
    ):
        if heading in headings:
            cells = " ".join(row.split("|")[1] for row in rows.splitlines())
            names |= set(re.findall(r"`([\w-]+)", cells))
    return names


def test_every_link_parameter_has_a_row_in_the_docs():
    documented = set().union(
        *(
            in_tables(f"{page}.md", "parameter")
            for page in ("guide", "forecast", "lab", "var", "batch")
        )
    )
    assert set(PARAMETERS) - documented - set(SLIDERS) == {"dialect"}  # it stands for the options
    assert set(OPTIONS) == in_tables("data.md", "option")
    assert documented <= {*PARAMETERS, *OPTIONS}


def test_every_public_function_and_server_flag_has_a_row_in_the_docs():
    functions = {name for name in tsdash.__all__ if name.islower()}
    assert in_tables("api.md", "function") == functions | {"Process"}
    flags = {option.opts[0] for option in serve.params} - {"file"}
    assert flags == in_tables("deployment.md", "flag")


def test_every_path_that_the_architecture_page_names_exists():
    paths = re.findall(r"`([\w/]+(?:/|\.py|\.js))`", PAGES[ROOT / "docs" / "architecture.md"])
    assert len(paths) > 30
    assert [
        x
        for x in paths
        if not any((ROOT / top / x).exists() for top in ("", "tsdash", "components"))
    ] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_lead_somewhere(page):
    for name, anchor in re.findall(r"(?:\]\(|src=\")([\w/.]*)#?([\w-]*)[)\"]", PAGES[page]):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in target.read_text("utf-8").lower()
