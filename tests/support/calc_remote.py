"""Works a running LibreOffice through a named pipe. It runs in a Python that has uno."""

import json
import sys
import time

import uno
from com.sun.star.connection import NoConnectException


def desktop(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager.createInstance("com.sun.star.frame.Desktop")
        except NoConnectException:
            time.sleep(0.1)
    sys.exit("LibreOffice did not start")


office = desktop(sys.argv[1])
book = office.loadComponentFromURL("private:factory/scalc", "_blank", 0, ())


def cells(address):
    return book.Sheets.getByIndex(0).getCellRangeByName(address)


def fill(address, rows):
    cells(address).setDataArray(tuple(map(tuple, rows)))


def type_in(address, formulas):
    """As at the keyboard, with the names that people see."""
    for row, formula in enumerate(formulas):
        cells(address).getCellByPosition(0, row).FormulaLocal = formula


def fill_down(address, formula):
    type_in(address, [formula])
    cells(address).fillAuto(uno.Enum("com.sun.star.sheet.FillDirection", "TO_BOTTOM"), 1)


def type_array(address, formula):
    cells(address).setArrayFormula(formula)


def read(address):
    return cells(address).getDataArray()


def shown(address):
    return cells(address).getString()


def recalculate():
    start = time.perf_counter()
    book.calculateAll()
    return time.perf_counter() - start


def open_file(url):
    global book
    book.close(True)
    book = office.loadComponentFromURL(url, "_blank", 0, ())


def reopen(url):
    book.storeToURL(url, ())
    open_file(url)


def is_protected():
    return book.Sheets.getByIndex(0).isProtected()


def cut_and_paste(address, target):
    sheet = book.Sheets.getByIndex(0)
    sheet.unprotect("")
    sheet.moveRange(cells(target).CellAddress, cells(address).RangeAddress)


def status():
    return dict(read("A1:B20"))["Status"]


for line in sys.stdin:
    name, *arguments = json.loads(line)
    print(json.dumps(globals()[name](*arguments)), flush=True)
book.close(True)
office.terminate()
