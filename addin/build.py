"""Every spreadsheet program's files, in one folder."""

from pathlib import Path

from ..inputs.saving import make_folder, save
from .demonstration import demonstration
from .lambda_book import lambda_book
from .libreoffice.extension import EXTENSION_NAME, extension, stored_name
from .lite import ARCHIVE, REQUIREMENTS, lite_archive, lite_module
from .reference import reference
from .windows.settings import for_one_folder, settings_file
from .windows.udfs import vba_module

LAMBDA_BOOK = "lambda-functions.xlsx"

_README = f"""childmort's worksheet functions
===============================

functions.md lists them. After setting up, open check.xlsx in the same folder as the other files:
its first lines say whether every function works. If not, run: childmort addin doctor

excel-windows (not tried in Excel)
    'childmort addin install' does all this, if Excel lets it. By hand:
    1. Run: xlwings addin install
    2. Copy the first line of xlwings.conf into .xlwings\\xlwings.conf in your home folder.
       It names the Python that wrote these files.
    3. In a new workbook, press Alt+F11. Under Tools > References, tick xlwings.
       Under File > Import File, choose childmort.bas.
    4. Save it as an Excel add-in, childmort.xlam, in %APPDATA%\\Microsoft\\Excel\\XLSTART.
       Restart Excel.

excel-mac-and-web (not tried in Excel)
    1. In Excel, under Add-ins, add xlwings Lite.
    2. In its menu, under Files > Import/Export, import {ARCHIVE}.
    3. Add the lines of requirements.txt to its own, and paste main.py over its main.py.
       The workbook keeps these two. Restart xlwings Lite.

{LAMBDA_BOOK} (not tried in Excel)
    Open it in Excel 2024 or Microsoft 365. There is nothing to install.

libreoffice
    Run 'childmort addin install', or add {EXTENSION_NAME} under Tools > Extensions.
    It names the Python that wrote these files, so it serves this computer only.
"""


def build(folder: Path) -> list[Path]:
    for_excel = demonstration()
    contents = {
        "README.txt": _README.encode(),
        "functions.md": reference(linked=False).encode(),
        "excel-windows/childmort.bas": vba_module().encode("ascii"),
        "excel-windows/xlwings.conf": settings_file(for_one_folder()),
        "excel-windows/check.xlsx": for_excel,
        "excel-mac-and-web/main.py": lite_module().encode(),
        "excel-mac-and-web/requirements.txt": REQUIREMENTS.encode(),
        f"excel-mac-and-web/{ARCHIVE}": lite_archive(),
        "excel-mac-and-web/check.xlsx": for_excel,
        LAMBDA_BOOK: lambda_book(),
        f"libreoffice/{EXTENSION_NAME}": extension(),
        "libreoffice/check.xlsx": demonstration(stored_name),
    }
    for name, content in contents.items():
        make_folder((folder / name).parent)
        save(folder / name, content)
    return [folder / name for name in contents]
