"""What --help shows."""

import re
import shlex

import pytest
from typer.main import get_command

from childmort.cli.app import app

GROUP = get_command(app)
COMMANDS = {name: command for name, command in GROUP.commands.items() if name != "addin"}
COMMANDS |= {f"addin {name}": found for name, found in GROUP.commands["addin"].commands.items()}
MOST_IN_A_GROUP = 12


def unwrapped(text):
    return "".join(text.split())


@pytest.mark.parametrize("name", COMMANDS)
def test_a_summary_is_whole_in_the_list_of_commands(name, run):
    listing = run(*name.split()[:-1], "--help")[1]
    assert unwrapped(COMMANDS[name].help) in unwrapped(listing)


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_stands_in_a_short_group(name, run):
    text = run(*name.split(), "--help")[1]
    groups = [re.findall(r"^  (?:-\w, )?(--[\w-]+)", part, re.M) for part in text.split("\n\n")]
    options = {word for option in COMMANDS[name].params for word in option.opts if "--" in word}
    assert {option for group in groups for option in group} == {*options, "--help"}
    assert max(map(len, groups)) <= MOST_IN_A_GROUP


@pytest.mark.parametrize("name", COMMANDS)
def test_the_examples_are_commands_that_work(name, run):
    """The first of each is run. The others need the user's files, or would install something."""
    lines = run(*name.split(), "--help")[1].partition("Examples:\n")[2].splitlines()
    examples = [shlex.split(line) for line in lines]
    assert examples
    depth = 1 + len(name.split())
    for words in examples:
        assert words[:depth] == ["childmort", *name.split()]
        COMMANDS[name].make_context(name, words[depth:])
    if not name.startswith(("addin", "inspect")):  # inspect has no use without a file.
        status, _, errors = run(*examples[0][1:])
        assert status == 0, errors
