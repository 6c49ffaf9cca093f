"""A real LibreOffice, in a throwaway profile that recalculates every formula on loading."""

import shutil
import subprocess

from childmort.addin.libreoffice.office import environment
from support.needs import lacking

_ALWAYS_RECALCULATE = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load">
<prop oor:name="OOXMLRecalcMode" oor:op="fuse"><value>0</value></prop></item>
</oor:items>
"""
_LOCALE = """<item oor:path="/org.openoffice.Setup/L10N">
<prop oor:name="ooSetupSystemLocale" oor:op="fuse"><value>{}</value></prop></item>
</oor:items>"""


def convert(paths, folder, to="xlsx", profile=None, recalculate=True, options=(), locale=None):
    """Open the files, save them in ``folder``, and return the new paths.

    ``locale``, such as fr-FR, sets how numbers and dates are written.
    """
    program = shutil.which("soffice") or shutil.which("libreoffice") or lacking("LibreOffice")
    if profile is None:
        profile = folder / "profile"
        (profile / "user").mkdir(parents=True, exist_ok=True)
        if recalculate:
            settings = _ALWAYS_RECALCULATE
            if locale:
                settings = settings.replace("</oor:items>", _LOCALE.format(locale))
            (profile / "user" / "registrymodifications.xcu").write_text(settings)
    command = [program, f"-env:UserInstallation={profile.as_uri()}", "--headless", *options]
    command += ["--convert-to", to, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=400, env=environment())
    return [folder / f"{path.stem}.{to}" for path in paths]
