"""Numbers and days in English. A number that does not exist is a dash."""

import math
from datetime import date

MISSING = "–"
MONTHS = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip


def fixed(value: float | None, places: int = 1) -> str:
    """A half is rounded away from zero, as in a spreadsheet. The 1e-9 keeps it a half in binary."""
    if value is None or math.isnan(value):
        return MISSING
    scale = 10.0**places
    size = (abs(value) * scale + 0.5 + 1e-9) // 1 / scale if math.isfinite(value) else value
    return f"{math.copysign(size, value):z.{places}f}"


def day_text(day: date) -> str:
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"
