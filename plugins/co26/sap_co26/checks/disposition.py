"""Sections 7.5.4 and 7.7.4: the End of Treatment Report."""

from sap_co26.derivations import DEATH
from sap_co26.disposition import end_is_reported, is_still_on
from sap_co26.exposure.doses import INFUSED, LAST_DOSE, TREMELIMUMAB_CYCLES
from sap_co26.inputs import DM, DRUGS, DURVA_TREME, EOT, EOTAE, EX, TREMELIMUMAB
from sapkit.derive import matching
from sapkit.plan import query, query_missing, uncut

_DRUG, _DATE, _REASON = EOT["EXTRT"], EOT["EOTDTC"], EOT["REASON"]
_LAST_CYCLE = EX["VISITNUM"].where(INFUSED).max(per=[EX["EXTRT"]])

ALL = [
    *(
        query(
            EX["EXTRT"],
            "has no End of Treatment Report in EOT, though death, DS, a follow-up report in SV or the cycle shows that "
            "it has ended; it counts as stopped, for a missing reason",
            (EX["EXTRT"] == drug)
            & INFUSED
            & (EX["VISITNUM"] == _LAST_CYCLE)
            & (DM["ARM"] == DURVA_TREME)
            & ~uncut(end_is_reported(drug))
            & ~is_still_on(drug),
        )
        for drug in DRUGS
    ),
    query_missing(_DATE, "the drug counts as stopped, at the end of the last cycle unless the reason is death"),
    query_missing(_REASON, "the drug counts as stopped, but not in Table 58"),
    query(
        _DRUG,
        "has no dose in EX; it counts in Table 31 if the patient had the other drug",
        ~matching(INFUSED, (_DRUG, EX["EXTRT"])),
    ),
    query(
        _DATE,
        "is more than 24 weeks after the last dose in EX; the patient counts as on treatment until then",
        _DATE > LAST_DOSE + 168,
    ),
    query(
        _REASON,
        "is death, but DM dates that more than 4 weeks later; it counts as a death on treatment",
        (_REASON == "DEATH") & (DEATH > _DATE + 28),
    ),
    query(
        _REASON,
        "says that tremelimumab was completed, but EX has no fourth cycle; it was used",
        (_REASON == "COMPLETED") & (_DRUG == TREMELIMUMAB) & ~(EX["VISITNUM"].max() >= TREMELIMUMAB_CYCLES),
    ),
    query(
        EOTAE["EXTRT"],
        "was not stopped for a related adverse event according to EOT, so this is not in Table 58",
        ~matching(_REASON == "TOXICITY", (EOTAE["EXTRT"], _DRUG)),
    ),
    query(
        _REASON,
        "is an adverse event, but EOTAE names none; the patient is in Table 58 under no term",
        (_REASON == "TOXICITY") & ~matching(EOTAE.records, (_DRUG, EOTAE["EXTRT"])),
    ),
]
