"""The functions and macros for Excel on Windows. In xlwings, UDF Modules is this module's name."""

import xlwings

from .windows.udfs import udfs

globals().update(udfs(xlwings.func, xlwings.arg, xlwings.script))
