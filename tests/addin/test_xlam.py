"""childmort.xlam: its VBA read back by another library, checked, and run in an interpreter."""

import locale
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
import xlwings
from oletools.olevba import VBA_Parser
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyvbaanalysis import ConditionalCompilationEnvironment, analyze_workbook

from childmort.addin.functions import FUNCTIONS
from childmort.addin.menu.commands import COMMANDS
from childmort.addin.windows import vba
from childmort.addin.windows.xlam import read_addin, xlam
from support.lite import linked

STAND_INS = """
Public Folder As String, Started As String, Fault As String, Tries As Long, Calls As String
Public Uses1904 As Boolean, Locale As Long

Function SetCurrentDirectoryW(ByVal path As String) As Long
    If Fault = "moved" Then Exit Function
    Folder = path
    SetCurrentDirectoryW = 1
End Function
Function GetCurrentDirectoryW(ByVal size As Long, ByRef buffer As String) As Long
    buffer = Folder & vbNullChar
End Function
Function ExpandEnvironmentStringsW(ByVal source, ByRef buffer As String, ByVal size) As Long
    buffer = Replace(source, "%LOCALAPPDATA%", "C:\\" & ChrW(&H1ECC)) & vbNullChar
End Function
Function LoadLibraryW(ByVal path As String) As Long
    If Fault <> "no DLL" Then LoadLibraryW = 1
End Function
Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal command As String, ByVal mode) As Long
    Tries = Tries + 1
    Started = Folder & "|" & command
    If Fault = "exits" Then
        result = "Python process exited"
        XLPyDLLActivateAuto = 1
    Else
        Set result = New StandIn
    End If
End Function
Sub Plant(ByVal wanted As String, ByVal dates1904 As Boolean)
    Fault = wanted: Uses1904 = dates1904: Folder = "D:\\Documents"
    Locale = 1036
End Sub
Function Asked(ByVal number As Long, ByVal controlId As String) As String
    Dim control As New StandIn, caption As Variant, tip As Variant
    Locale = number: control.ID = controlId
    GiveLabel control, caption
    GiveTip control, tip
    Asked = caption & "|" & tip
End Function
"""
STAND_IN_OBJECT = """
Public ID As String
Public Function LanguageID(ByVal which As Long) As Long
    If which = 2 Then LanguageID = Locale
End Function
Public Function CallUDF(moduleName, functionName, values, Optional book)
    Dim i As Long
    If Fault = "one call" And functionName = "CM_LOGIT" Then Err.Raise 1000, , "Out of memory"
    Calls = moduleName & " " & functionName
    For i = LBound(values) To UBound(values)
        If IsError(values(i)) Then Calls = Calls & "|" Else Calls = Calls & "|" & values(i)
    Next
    CallUDF = 42
End Function
"""


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "childmort.xlam"
    path.write_bytes(xlam(for_zip=True))
    return path


@pytest.fixture(scope="module")
def sources(path):
    parser = VBA_Parser(str(path))
    found = {name.partition(".")[0]: code for *_, name, code in parser.extract_macros()}
    parser.close()
    return {name: code.replace("\r\n", "\n") for name, code in found.items()}


def test_it_has_every_function_with_its_descriptions(sources):
    code = sources["childmortFunctions"]
    assert re.findall(r"^Public Function (\w+)", code, re.M) == list(FUNCTIONS)
    assert "Public Function CM_MODEL_QX(age, Optional level, Optional family," in code
    for declared in FUNCTIONS.values():
        texts = [declared.help, *map(declared.help_for, declared.arguments)]
        assert all(text.replace('"', '""') in code for text in texts)


def test_it_stands_alone_and_keeps_xlwings_notice(path, sources):
    with ExcelFile(path) as book:
        assert {reference.name for reference in book.references()} == {"stdole", "Office"}
    assert "Redistributions in binary form must reproduce" in sources["xlwings"]
    assert f'Lib "xlwings32-{xlwings.__version__}.dll"' in sources["xlwings"]
    assert read_addin(path).settings["ADD_WORKBOOK_TO_PYTHONPATH"] == "false"
    assert not re.search("RunPython|GetConfig|FullName", "".join(sources.values()))


def test_the_lines_are_within_the_limits_of_vba(sources):
    for code in sources.values():
        assert code.isascii()
        assert max(map(len, code.splitlines())) < 1024
        assert not re.search(r"(.* _\n){25}", code)


def errors(path, **constants):
    found = analyze_workbook(
        path, conditional_compilation=ConditionalCompilationEnvironment(constants)
    )
    every = [each for of_module in found.values() for each in of_module]
    return [each.code for each in every if each.code != "option-explicit-missing"]


@pytest.mark.parametrize("is_64_bit", [0, 1])
def test_a_static_check_finds_nothing(path, is_64_bit):
    assert errors(path, Win64=is_64_bit) == []


def test_the_static_check_finds_a_planted_mistake(tmp_path, monkeypatch):
    modules = vba.vba_modules()
    modules["childmortRibbon"] = modules["childmortRibbon"].replace("Perform", "Preform")
    monkeypatch.setattr(vba, "vba_modules", lambda: modules)
    (tmp_path / "a.xlam").write_bytes(xlam())
    assert "unknown-call" in errors(tmp_path / "a.xlam")


def test_every_ribbon_action_names_a_procedure_that_runs_its_command(path, sources):
    with ZipFile(path) as archive:
        ribbon = ElementTree.fromstring(archive.read(linked(archive, "", "extensibility")))
    buttons = ribbon.findall(".//{*}button")
    for button, command in zip(buttons, COMMANDS, strict=True):
        module, procedure = button.get("onAction").split(".")
        head = rf"^Public Sub {procedure}\(ByVal control As IRibbonControl\)\n(.*)"
        assert f'"run_command", Array("{command}")' in re.search(head, sources[module], re.M)[1]


@pytest.fixture
def excel(path, sources):
    """pyOpenVBA's interpreter, with stand-ins for Windows, the DLL and the calling cell."""
    excel = ExcelApplication.open(path, with_vba=False)
    excel.add_module(STAND_INS, name="StandIns")
    excel.add_module(STAND_IN_OBJECT, name="StandIn", kind="class")
    for name in ("xlwings", "childmortConnection", "childmortFunctions", "childmortRibbon"):
        code = re.sub(r"^.*\b(Declare|Attribute)\b.*$", "", sources[name], flags=re.M)
        code = re.sub(r"StrPtr\((\w+)\)", r"\1", code).replace("IRibbonControl", "Variant")
        code = code.replace("Application.Caller.Worksheet.Parent.Date1904", "Uses1904")
        code = code.replace("Application.LanguageSettings", "New StandIn")
        excel.add_module(code, name=name)
    return excel


def test_a_function_starts_python_from_its_own_folder_and_tells_the_date_system(excel):
    excel.run("Plant", "", True)
    assert excel.run("CM_FAMILIES", 0.06, 0.085) == 42
    calls = "childmort.addin.excel CM_FAMILIES|0.06|0.085|||childmort: dates from 1904"
    assert excel.evaluate("Calls") == calls
    folder, command = excel.evaluate("Started").split("|")
    assert folder == "C:\\Ọ\\childmort\\python\\"
    assert re.fullmatch(r'\.\\python\.exe -E -P -X utf8 -c "from childmort[ -~]+"', command)
    assert excel.evaluate("Folder") == "D:\\Documents"


def test_the_ribbon_takes_the_language_of_excels_menus(path, excel):
    with ZipFile(path) as archive:
        ribbon = ElementTree.fromstring(archive.read(linked(archive, "", "extensibility")))
    group, *buttons = ribbon.findall(".//*[@getLabel='childmortRibbon.GiveLabel']")
    assert [button.get("getSupertip") for button in buttons] == ["childmortRibbon.GiveTip"] * 6
    number = {name: number for number, name in locale.windows_locale.items()}
    for name, label, title in [
        ("fr_CA", "Créer le rapport|Crée", "Mortalité"),
        ("es_PE", "Crear el informe|Crea", "Mortalidad"),
        ("pt_BR", "Criar o relatório|Cria", "Mortalidade"),
        ("de_DE", "Make the report|Makes", "Infant"),
    ]:
        assert excel.run("Asked", number[name], buttons[2].get("id")).startswith(label)
        assert excel.run("Asked", number[name], group.get("id")).startswith(f"{title} ")


def test_one_cells_failure_does_not_stop_the_next(excel):
    excel.run("Plant", "one call", False)
    assert excel.run("CM_LOGIT", 0.15) == "#childmort: Out of memory"
    assert excel.run("CM_INVERSE_LOGIT", 0) == 42


def test_a_button_runs_its_command(excel):
    excel.run("Plant", "", False)
    excel.run("ClickReport", 0)
    assert excel.evaluate("Calls") == "childmort.addin.windows.ribbon run_command|report"
    assert excel.dialogs == []


@pytest.mark.parametrize(
    ("fault", "cause"),
    [("moved", "Not found: C:"), ("no DLL", "Cannot load C:"), ("exits", "process exited")],
)
def test_a_failure_is_text_in_a_cell_and_a_plain_box_from_a_button(excel, fault, cause):
    excel.run("Plant", fault, False)
    first, second = (excel.run("CM_LOGIT", 0.15) for _ in range(2))
    assert first == second
    assert first.startswith("#childmort: Le Python de childmort ne répond pas.")
    assert cause in first
    assert excel.evaluate("Tries") <= 1
    excel.run("ClickNew", 0)
    ((_, message, *_),) = excel.dialogs
    assert excel.evaluate("Application.DisplayAlerts") is True
    assert message == first.removeprefix("#childmort: ")
    assert excel.evaluate("Folder") == "D:\\Documents"
