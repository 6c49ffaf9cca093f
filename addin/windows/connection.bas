Option Explicit
Option Private Module

' Starts childmort's Python through xlwings' DLL, and passes calls to it.
' The settings come from this add-in's own sheet, and never from an open workbook or its folder.
' Paths go to Windows as Unicode, since the DLL itself knows only the system's code page.

Private Declare PtrSafe Function LoadLibraryW Lib "kernel32" (ByVal fileName As LongPtr) As LongPtr
Private Declare PtrSafe Function SetCurrentDirectoryW Lib "kernel32" (ByVal folder As LongPtr) As Long
Private Declare PtrSafe Function GetCurrentDirectoryW Lib "kernel32" (ByVal size As Long, ByVal buffer As LongPtr) As Long
Private Declare PtrSafe Function ExpandEnvironmentStringsW Lib "kernel32" (ByVal source As LongPtr, ByVal buffer As LongPtr, ByVal size As Long) As Long

Private Const LONGEST_PATH As Long = 2048
Private Const SECONDS_BETWEEN_TRIES As Long = 5

Private dllIsLoaded As Boolean
Private failedAt As Date
Private lastFailure As String

' A worksheet function's result. The last of the values tells the workbook's date system.
Public Function CellResult(ByVal functionName As String, ByVal values As Variant) As Variant
    Dim python As Object

    On Error GoTo Failed
    ' A thousand cells must not each wait for a Python that cannot start.
    If lastFailure <> "" Then
        If DateDiff("s", failedAt, Now) < SECONDS_BETWEEN_TRIES Then
            CellResult = lastFailure
            Exit Function
        End If
    End If
    Set python = Server()
    lastFailure = ""
    On Error GoTo CallFailed
    ' The brackets pass values, not references.
    CellResult = python.CallUDF("${functions_module}", (functionName), (values))
    Exit Function
CallFailed:
    CellResult = Left("${error_prefix}" & Err.Description, 255)
    Exit Function
Failed:
    lastFailure = Left("${error_prefix}" & FailureText(Err.Description), 255)
    failedAt = Now
    CellResult = lastFailure
End Function

Public Function DateSystem() As String
    DateSystem = "${dates_unknown}"
    On Error GoTo NoCell
    If Application.Caller.Worksheet.Parent.Date1904 Then
        DateSystem = "${dates_1904}"
    Else
        DateSystem = "${dates_1900}"
    End If
NoCell:
End Function

Public Sub Perform(ByVal moduleName As String, ByVal scriptName As String, ByVal values As Variant)
    Dim python As Object, alertsWereOn As Boolean, failure As String

    alertsWereOn = Application.DisplayAlerts
    On Error GoTo Failed
    Application.StatusBar = "childmort..."
    ' Otherwise Excel says, during a long report, that it is waiting for an OLE action.
    Application.DisplayAlerts = False
    Set python = Server()
    Call python.CallUDF((moduleName), (scriptName), (values), ThisWorkbook)
Finished:
    On Error GoTo 0
    Application.DisplayAlerts = alertsWereOn
    Application.StatusBar = False
    If failure <> "" Then MsgBox Left(failure, 900), vbExclamation, "childmort"
    Exit Sub
Failed:
    failure = FailureText(Err.Description)
    Resume Finished
End Sub

Private Function FailureText(ByVal cause As String) As String
    FailureText = Phrase("${failure}") & " (" & cause & ")"
End Function

' Words in the language of Excel's own menus, or else in English.
Public Function Phrase(ByVal key As String) As String
    Dim code As String

    code = "en"
    Select Case MenuLocale() And ${language_bits}
${language_cases}
    End Select
    Phrase = Setting(key & " " & code)
End Function

Private Function MenuLocale() As Long
    Dim languages As Object

    On Error GoTo Unknown
    Set languages = Application.LanguageSettings
    ' 2 is msoLanguageIDUI.
    MenuLocale = languages.LanguageID(2)
Unknown:
End Function

Private Function Server() As Object
    Dim interpreter As String, folder As String, earlierFolder As String
    Dim errorNumber As Long, errorText As String

    interpreter = PathSetting("${interpreter}")
    folder = Left(interpreter, InStrRev(interpreter, "\"))
    earlierFolder = CurrentFolder()
    If SetCurrentDirectoryW(StrPtr(folder)) = 0 Then Err.Raise 1000, , "Not found: " & interpreter
    On Error GoTo Failed
    Set Server = XLPy()
    SetCurrentDirectoryW StrPtr(earlierFolder)
    Exit Function
Failed:
    errorNumber = Err.Number
    errorText = Err.Description
    SetCurrentDirectoryW StrPtr(earlierFolder)
    Err.Raise errorNumber, , errorText
End Function

' xlwings' XLPy calls the next two.
Public Sub XLPyLoadDLL()
    Dim dllPath As String

    If dllIsLoaded Then Exit Sub
#If Win64 Then
    dllPath = PathSetting("${dll_folder}") & "\${dll_64}"
#Else
    dllPath = PathSetting("${dll_folder}") & "\${dll_32}"
#End If
    If LoadLibraryW(StrPtr(dllPath)) = 0 Then Err.Raise 1000, , "Cannot load " & dllPath
    dllIsLoaded = True
End Sub

Public Function XLPyCommand() As String
    Dim interpreter As String

    interpreter = Setting("${interpreter}")
    XLPyCommand = "." & Mid(interpreter, InStrRev(interpreter, "\")) & " " & ${server_arguments}
End Function

Private Function Setting(ByVal key As String) As String
    Dim settings As Worksheet, rowNumber As Long

    Set settings = ThisWorkbook.Worksheets("${settings_sheet}")
    rowNumber = 1
    Do While settings.Cells(rowNumber, 1).Value <> ""
        If settings.Cells(rowNumber, 1).Value = key Then
            Setting = settings.Cells(rowNumber, 2).Value
            Exit Function
        End If
        rowNumber = rowNumber + 1
    Loop
End Function

Private Function PathSetting(ByVal key As String) As String
    Dim written As String, buffer As String

    written = Setting(key)
    buffer = String(LONGEST_PATH, vbNullChar)
    ExpandEnvironmentStringsW StrPtr(written), StrPtr(buffer), LONGEST_PATH
    PathSetting = Left(buffer, InStr(buffer & vbNullChar, vbNullChar) - 1)
End Function

Private Function CurrentFolder() As String
    Dim buffer As String

    buffer = String(LONGEST_PATH, vbNullChar)
    GetCurrentDirectoryW LONGEST_PATH, StrPtr(buffer)
    CurrentFolder = Left(buffer, InStr(buffer & vbNullChar, vbNullChar) - 1)
End Function
