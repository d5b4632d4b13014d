"""Sections 6 and 7.8: anti-cancer therapy outside the protocol, which on BSC may be a study drug."""

from sap_co26.inputs import DURVALUMAB, TREMELIMUMAB, TX
from sapkit.plan import Variable

# A row with no date, no drug and no definite type records no therapy. "None" is read as no drug.
IS_THERAPY = TX["TXSTDTC"].is_known() | (TX["TXTRT"] != "No") | (TX["TXCAT"] != "Other")

DRUG_NAMES = {DURVALUMAB: ["durvalumab", "Imfinzi", "MEDI4736"], TREMELIMUMAB: ["tremelimumab", "Imjudo", "CP-675,206"]}
_BOTH_NAMES = [f"durvalumab{joined}tremelimumab" for joined in (" + ", "+", " and ", "/", " / ", ", ")]


def on_supportive_care_report(*drugs: str) -> Variable:
    """By its code or, failing that, by a name that stands alone: "declined durvalumab" is no dose."""
    which = " or ".join(drugs).lower()
    names = [name for drug in drugs for name in DRUG_NAMES[drug]]
    named = TX["TXTRT"].is_in(*names, *_BOTH_NAMES).called(f"the whole text is a name of {which}, or of both drugs")
    return (TX["FORM"] == "BSC") & (TX["STUDYDRG"].is_in(*drugs, "BOTH") | (TX["STUDYDRG"].is_missing() & named))
