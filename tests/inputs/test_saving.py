import os

import pytest

from childmort.inputs import InputError
from childmort.inputs.files.saving import save


def test_a_failed_write_leaves_the_old_file_and_nothing_else(write, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    path = write("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save(path, b"new")
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


def test_a_fault_between_pieces_leaves_the_old_file_and_nothing_else(write):
    def pieces():
        yield b"new"
        raise KeyboardInterrupt

    path = write("old")
    with pytest.raises(KeyboardInterrupt):
        save(path, pieces())
    assert path.read_text() == "old"
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permissions")
def test_a_private_file_stays_private_and_a_link_stays_a_link(write):
    path = write("old")
    path.chmod(0o600)
    link = path.with_name("link.csv")
    link.symlink_to(path)
    save(link, b"new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )
