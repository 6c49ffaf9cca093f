"""Works a running LibreOffice through a named pipe. It runs in a Python that has uno."""

import json
import sys
import threading
import time

import uno
import unohelper
from com.sun.star.awt import XCallback
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            return context.ServiceManager
        except NoConnectException:
            time.sleep(0.1)
    sys.exit("LibreOffice did not start")


services = connect(sys.argv[1])
office = services.createInstance("com.sun.star.frame.Desktop")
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


def read_sheet(name, address):
    return book.Sheets.getByName(name).getCellRangeByName(address).getDataArray()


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


def count_days_from(year, month, day):
    zero = book.NullDate
    zero.Year, zero.Month, zero.Day = year, month, day
    book.NullDate = zero


def menu_titles():
    """By command, as the extension's settings give them."""
    path = uno.createUnoStruct("com.sun.star.beans.PropertyValue")
    path.Name, path.Value = "nodepath", "/org.openoffice.Office.Addons/AddonUI/OfficeMenuBar"
    settings = services.createInstance("com.sun.star.configuration.ConfigurationProvider")
    menus = settings.createInstanceWithArguments(
        "com.sun.star.configuration.ConfigurationAccess", (path,)
    )
    items = menus.getByName("org.childmort.calc").Submenu
    return {item.URL: item.Title for item in map(items.getByName, sorted(items.ElementNames))}


def click(url):
    """A document that it opens becomes the one that is worked on. Gives that one's title."""
    global book
    before, frame = list(office.Components), book.CurrentController.Frame
    frame.activate()
    done = threading.Event()

    class OnMainThread(unohelper.Base, XCallback):
        """Where a real click runs. On another, it could wait for ever on a recalculation."""

        def notify(self, data):
            helper = services.createInstance("com.sun.star.frame.DispatchHelper")
            helper.executeDispatch(frame, url, "_self", 0, ())
            done.set()

    services.createInstance("com.sun.star.awt.AsyncCallback").addCallback(OnMainThread(), None)
    if not done.wait(180):
        sys.exit(f"{url} did not end")
    book = next((each for each in office.Components if each not in before), book)
    return book.Title


def read_active(address):
    return book.CurrentController.ActiveSheet.getCellRangeByName(address).getDataArray()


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
for document in list(office.Components):
    document.close(True)
office.terminate()
