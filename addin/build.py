"""Every spreadsheet program's files, in one folder."""

import sys
from pathlib import Path

from ..inputs.files.saving import make_folder, save
from .demonstration import demonstration
from .lambda_book import lambda_book
from .libreoffice.extension import EXTENSION_NAME, extension, stored_name
from .lite.module import ARCHIVE, REQUIREMENTS, lite_archive, lite_module
from .lite.workbook import lite_workbook
from .reference import reference
from .windows.settings import ADDIN_NAME, for_one_folder, settings_file
from .windows.udfs import vba_module
from .windows.xlam import ZIP_PYTHON, xlam

LAMBDA_BOOK = "lambda-functions.xlsx"

_README = f"""childmort's worksheet functions
===============================

functions.md lists them. After setting up, open check.xlsx in the same folder as the other files:
its first lines say whether every function works. If not, run: childmort addin doctor

excel-windows (not tried in Excel)
    Run 'childmort addin install', or copy {ADDIN_NAME} into
    %APPDATA%\\Microsoft\\Excel\\XLSTART. Restart Excel.
    If it was written on Windows, it names the Python that wrote it. If not, it names that of
    childmort's zip for Windows, in {ZIP_PYTHON}.

    The fallback is 'childmort addin install --through-xlwings'. By hand, that is:
    1. Run: xlwings addin install
    2. Copy the lines of xlwings.conf, but for UDF MODULES, into .xlwings\\xlwings.conf in your
       home folder.
    3. In a new workbook, press Alt+F11. Under Tools > References, tick xlwings.
       Under File > Import File, choose childmort.bas.
    4. Save it as an Excel add-in, {ADDIN_NAME}, in XLSTART. Restart Excel.

excel-mac-and-web (not tried in Excel)
    1. In Excel, under Add-ins, add xlwings Lite.
    2. Open check.xlsx, and trust it when xlwings Lite asks. It carries the code, so save a copy
       and work in that.

    For another workbook, add the lines of requirements.txt to those in xlwings Lite, and paste
    main.py over its main.py. {ARCHIVE} is only for workbooks whose main.py asks for it.

{LAMBDA_BOOK} (not tried in Excel)
    Open it in Excel 2024 or Microsoft 365. There is nothing to install.

libreoffice
    Run 'childmort addin install', or add {EXTENSION_NAME} under Tools > Extensions.
    It names the Python that wrote these files, so it serves this computer only.
"""


def build(folder: Path) -> list[Path]:
    contents = {
        "README.txt": _README.encode(),
        "functions.md": reference(linked=False).encode(),
        f"excel-windows/{ADDIN_NAME}": xlam(for_zip=sys.platform != "win32"),
        "excel-windows/childmort.bas": vba_module().encode("ascii"),
        "excel-windows/xlwings.conf": settings_file(for_one_folder()),
        "excel-windows/check.xlsx": demonstration(),
        "excel-mac-and-web/main.py": lite_module().encode(),
        "excel-mac-and-web/requirements.txt": REQUIREMENTS.encode(),
        f"excel-mac-and-web/{ARCHIVE}": lite_archive(),
        "excel-mac-and-web/check.xlsx": lite_workbook(),
        LAMBDA_BOOK: lambda_book(),
        f"libreoffice/{EXTENSION_NAME}": extension(),
        "libreoffice/check.xlsx": demonstration(stored_name),
    }
    for name, content in contents.items():
        make_folder((folder / name).parent)
        save(folder / name, content)
    return [folder / name for name in contents]
