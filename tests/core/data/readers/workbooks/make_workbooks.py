"""Writes the workbooks of this folder: python make_workbooks.py. It needs LibreOffice and xlwt."""

import subprocess
from datetime import date
from pathlib import Path

import openpyxl
import xlwt
from openpyxl.styles import Font

# For each column, two cells and their number format.
COLUMNS = {
    "USUBJID": (7, 8, "000"),
    "ARM": ("A", "B", "General"),
    "PERCENT": (0.55, 0.075, "0%"),
    "YEAR": (2017, date(2017, 3, 4), "yyyy-mm-dd"),
    "MONTH": (date(2016, 3, 1), date(2016, 4, 1), "mmm-yy"),
    "DAYS": (date(2016, 3, 1), date(2016, 4, 9), "mmm-yy"),
    "MERGED": ("Northgate", None, "General"),
    "ERROR": ("=1/0", "=2+3", "General"),
    "BOUND": (0.5, None, '"<"0.0'),
    "THOUSANDS": (150_000, 2000, "0,"),
    "POUNDS": (150, 160, '0" lb"'),
    "ROUNDED": (1.26, 1234.5, "#,##0.0"),
    "STRUCK": (1, 2, "General"),
}
book = openpyxl.Workbook()
book.active.title = "Read me"
book.active.append(["This workbook holds the column USUBJID and others."])
sheet = book.create_sheet("Patients")
for column, (name, (*cells, code)) in enumerate(COLUMNS.items(), 1):
    sheet.cell(1, column, name)
    for row, value in enumerate(cells, 2):
        sheet.cell(row, column, value).number_format = code
sheet.merge_cells("G2:G3")
sheet["M3"].font = Font(strike=True)
book.save("uncalculated.xlsx")
book.save("patients.xlsx")
for extension in ("xlsx", "xls", "ods"):
    subprocess.run(
        ["soffice", "--headless", "--convert-to", extension, "--outdir", "saved", "patients.xlsx"], check=True
    )
Path("patients.xlsx").unlink()

old = xlwt.Workbook()
sheet = old.add_sheet("Patients")
for row, cells in enumerate([["USUBJID", "ARM", "ERROR"], ["1", "A", xlwt.Formula("2+3")]]):
    for column, value in enumerate(cells):
        sheet.write(row, column, value)
old.save("uncalculated.xls")
