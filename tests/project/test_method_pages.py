"""The worked examples in docs/methods: their arithmetic, their commands and their Python."""

import doctest
import math
import re
import shlex

import pytest
from scipy.integrate import quad

from support.needs import ROOT

FOLDER = ROOT / "docs" / "methods"
PAGES = {path.name: path.read_text(encoding="utf-8") for path in sorted(FOLDER.glob("*.md"))}
each_page = pytest.mark.parametrize("name", PAGES)


def blocks(page):
    """The language and the text of each block of code."""
    return re.findall(r"```(\w+)\n(.*?)```", page, re.DOTALL)


def worked_examples(page):
    """The sections of that name, each up to the next heading of its rank or a higher one."""
    sections = []
    for heading in re.finditer(r"^(#+) Worked example$", page, re.MULTILINE):
        next_heading = rf"\n#{{1,{len(heading[1])}}} "
        sections.append(re.split(next_heading, page[heading.end() :])[0])
    return "\n".join(sections)


def evaluate(tex):
    """The value of arithmetic that is written in TeX."""
    python = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", tex)
    python = re.sub(r"\\sqrt\{([^{}]*)\}", r"sqrt(\1)", python)
    python = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1) / (\2))", python)
    python = python.replace(r"\times", "*").replace("^", "**").replace("\\", "")
    return eval(python, {"ln": math.log, "exp": math.exp, "sqrt": math.sqrt})


@each_page
def test_each_step_of_arithmetic_is_right_to_its_last_digit(name):
    lines = re.findall(r"\$\$\n(.*)\n\$\$", worked_examples(PAGES[name]))
    assert lines
    for line in lines:
        for step in line.split(r"\qquad"):
            *_, calculation, result = (part.strip() for part in step.split("="))
            decimals = len(result.partition(".")[2])
            assert f"{evaluate(calculation):.{decimals}f}" == result, step


@each_page
def test_the_commands_print_what_the_page_shows(name, run):
    """A text block is the heading and some of the rows that the command before it prints."""
    printed, shown = "", 0
    for language, block in blocks(PAGES[name]):
        if language == "sh":
            for command in block.splitlines():
                status, printed, message = run(*shlex.split(command, comments=True)[1:])
                users_file = re.match(r"childmort \S+ (\w+\.\w+)", command)
                if users_file:
                    # The options were accepted, and the reader's own file is all that is lacking.
                    assert status == 2 and users_file[1] in message, command
                else:
                    assert status == 0, message
        elif language == "text":
            heading, rows = block.split("\n", 1)
            assert heading in printed.splitlines()
            assert rows in printed
            shown += 1
    assert shown


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if "```pycon" in page])
def test_the_python_gives_what_the_page_shows(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for language, block in blocks(PAGES[name]):
        if language == "toml":
            (tmp_path / "study.toml").write_text(block, encoding="utf-8")
    result = doctest.testfile(str(FOLDER / name), module_relative=False, encoding="utf-8")
    assert result.attempted
    assert not result.failed


def test_the_curve_of_births_in_marriage_has_the_examples_parities():
    """No output shows the curve's two numbers, so they are checked by integrating it."""
    example = " ".join(PAGES["durations.md"].split())
    found = re.search(r"start ([\d.]+) years after marriage, .*? by ([\d.]+)% a year", example)
    start, decline = float(found[1]), float(found[2]) / 100

    def parity(duration):
        return (1 - math.exp(-decline * (duration - start))) / decline

    first, second, third = (quad(parity, max(low, start), low + 5)[0] for low in (0, 5, 10))
    assert first / second == pytest.approx(0.666 / 2.401, abs=0.001)
    assert second / third == pytest.approx(2.401 / 4.005, abs=0.001)


def test_the_weighted_counts_by_family_size_are_those_of_the_example(rows):
    """The printed table has only their proportions."""
    every = rows("family-size", "--example", "simulated")
    mothers = [row for row in every if row["age_group"] == "35-39"]
    with_eight = [row for row in mothers if row["family_size"] == 8]
    for group in (with_eight, mothers):
        dead = sum(row["children_dead"] for row in group)
        born = sum(row["children_born"] for row in group)
        assert f"{dead:.1f} / {born:.1f}" in PAGES["family-size.md"]


@each_page
def test_the_equations_avoid_what_github_takes_for_markdown(name):
    for equation in re.findall(r"\$+([^$]+)\$+", PAGES[name]):
        assert not re.search(r"\\[^a-zA-Z]|[*<>|]", equation), equation


@each_page
def test_the_page_has_a_small_chart_with_a_description(name):
    charts = re.findall(r"!\[(.*)\]\((.*)\)", PAGES[name])
    assert charts
    for description, path in charts:
        assert description
        assert (FOLDER / path).stat().st_size < 25_000
