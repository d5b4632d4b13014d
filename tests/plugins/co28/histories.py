"""Histories that the simulator never writes, as an export for the second program."""

from plugins.co28.patient import ASSESSED, UNOPERATED, changed, course, cycles, forms, operation, relapse, specimen
from support import write_files, write_rows

_RE_EXCISION, _TME = operation(2, "2018-05-20"), operation(2, "2018-08-10", "TME")
_SALVAGE, _RELAPSE = operation(2, "2019-05-01", "TME"), relapse("2019-04-15")
HISTORIES = [
    forms(PATH=[specimen(PT="Tis")]),
    forms(PATH=[specimen(PT="T0", DEPOSITS="Y")]),
    forms(SURG=[operation(), _TME], PATH=[specimen(PT="T4b"), specimen(2)]),
    forms(SURG=[operation(), _RE_EXCISION], PATH=[specimen(), specimen(2, PT="T2")]),
    forms(
        SURG=[operation(RESECT="R1"), _RE_EXCISION, operation(3, "2018-07-01", "TME")],
        PATH=[specimen(DEEPMM=0), specimen(2, PT="T2", DEEPMM=0.5), specimen(3)],
    ),
    forms(SURG=[operation(), operation(2, "2019-05-01")], PATH=[specimen(), specimen(2, PT="T2")], REL=[_RELAPSE]),
    forms(SURG=[operation(RESECT="R1"), _SALVAGE], PATH=[specimen(DEEPMM=0.5), specimen(2)], REL=[_RELAPSE]),
    forms(PRE=[ASSESSED | {"PD": "Y"}], SURG=[operation(procedure="TME")], REL=[relapse("2018-04-02")]),
    forms(SURG=[operation(1, "2018-04-09", "Other"), operation(2)], PATH=[specimen(PT="T2"), specimen(2)]),
    forms(EX=cycles(1, 2), OFF=[{"OFFDTC": "2018-02-15", "REASON": "PROGRESSION"}], **UNOPERATED),
    forms(EX=changed(cycles(1, 2, 3, 4), "CAPECITABINE", 2, BSA="")),
    forms(EX=cycles(1) + cycles(2, 3, 4, 5, regimen="FOLFOX", start="2018-01-29")),
    forms(
        SURG=[operation(), _TME],
        PATH=[specimen(PT="T3"), specimen(2)],
        RADIO=[course("2018-05-10", "2018-06-15", 5040)],
        TX=[{"FORM": "SURGERY", "TXCAT": "Radiotherapy", "TXSTDTC": "2018-05-10"}],
    ),
]


def write_export(plan, folder):
    for table in plan.inputs:
        rows = [{"USUBJID": f"P{n}", **row} for n, own in enumerate(HISTORIES) for row in own.get(table.name, [])]
        write_rows(folder / f"{table.name.lower()}.csv", rows, table.headers)
    return write_files(folder, toml="cutoff = 2023-09-30")
