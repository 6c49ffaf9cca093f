"""The installer of the zip for Windows, which Install.cmd starts in the zip's own Python."""

import ntpath
import shutil
import subprocess
import sys
from pathlib import Path

from ...inputs.errors import InputError, message_of
from ...inputs.files.saving import make_folder, save
from ...words.in_use import language_in_use, shown, speaking
from ...words.text import Text
from ..libreoffice.office import program
from ..menu.host import user_language
from .xlam import ZIP_PYTHON

_KEPT_BESIDE = ("childmort.cmd", "Check.cmd", "Uninstall.cmd", "README.txt")


def main() -> int:
    with speaking(user_language()):
        return _install()


def _install() -> int:
    source = Path(sys.executable).parent
    target = Path(ntpath.expandvars(ZIP_PYTHON))
    print(shown(Text("Installing childmort. This can take a few minutes.")), flush=True)
    try:
        copy_python(source, target)
    except InputError as error:
        print(shown(Text("error: {message}", message=message_of(error))), file=sys.stderr)
        failed = True
    else:
        failed = not _set_up(target / "python.exe")
    if failed:
        message = Text("childmort is not ready. Close Excel, and try again. The cause is above.")
    else:
        message = Text("childmort is installed. Start Excel, and look for the tab childmort.")
    print(f"\n{shown(message)}")
    return int(failed)


def copy_python(source: Path, target: Path) -> None:
    """An earlier copy goes only once the new one is whole. Other files beside it stay."""
    if target.exists() and source.samefile(target):
        return
    new, old = target.with_suffix(".new"), target.with_suffix(".old")
    make_folder(target.parent)
    for leftover in (new, old):
        shutil.rmtree(leftover, ignore_errors=True)
    try:
        # Copying the contents alone drops the mark that Windows puts on downloaded files.
        shutil.copytree(source, new, copy_function=shutil.copyfile)
    except OSError as error:
        shutil.rmtree(new, ignore_errors=True)
        cause = Text("the files cannot be copied ({reason})", reason=str(error)[-200:])
        raise InputError(str(target.parent), cause, Text("Check that the disk has room")) from None
    try:
        if target.exists():
            target.rename(old)
        new.rename(target)
    except OSError as error:
        if old.exists():
            old.rename(target)
        cause = Text("the folder cannot be replaced ({reason})", reason=error.strerror)
        raise InputError(
            str(target), cause, Text("Close Excel and LibreOffice, and try again")
        ) from None
    finally:
        shutil.rmtree(new, ignore_errors=True)
    shutil.rmtree(old, ignore_errors=True)
    for name in _KEPT_BESIDE:
        save(target.parent / name, (source.parent / name).read_bytes())


def _set_up(python: Path) -> bool:
    """Install the add-in, and return whether Excel is ready. LibreOffice gets the extension too."""

    def succeeds(*arguments: str) -> bool:
        command = [python, "-m", "childmort.cli", "addin", *arguments, "--lang", language_in_use()]
        return subprocess.run(command, check=False).returncode == 0

    if program("soffice"):
        succeeds("install", "--for", "libreoffice")
    return succeeds("install", "--for", "excel") and succeeds("doctor", "--for", "excel")


if __name__ == "__main__":
    sys.exit(main())
