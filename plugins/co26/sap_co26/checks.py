"""Records that the plan's rules would pass over without a word."""

from sap_co26.derivations import DEATH, INFUSED, RANDOMIZATION
from sap_co26.endpoints import DATES_AN_ASSESSMENT
from sap_co26.inputs import BSC, DD, DM, EOT, EX, SV, TR, TX
from sapkit.plan import Check

ALL = [
    Check(
        "is missing, but DD or EOT reports a death; expected its date, if only the year",
        (DD.exists() | (EOT["REASON"] == "DEATH").any()) & DEATH.is_missing(),
        column=DM["DTHDTC"],
        refuse=True,
    ),
    Check("is missing, so this dose has no place in time", INFUSED & EX["EXSTDTC"].is_missing(), column=EX["EXSTDTC"]),
    Check("is before randomization", INFUSED & (EX["EXSTDTC"] < RANDOMIZATION), column=EX["EXSTDTC"]),
    Check("was given on the BSC arm", INFUSED & (DM["ARM"] == BSC), column=EX["EXTRT"]),
    Check("is missing, so this contact cannot censor survival", SV["SVSTDTC"].is_missing(), column=SV["SVSTDTC"]),
    Check(
        "has no dated test of the lesions that date an assessment, so it cannot censor PFS",
        ~(DATES_AN_ASSESSMENT & TR["TRDTC"].is_known()).any(per=[TR["VISITNUM"]]),
        column=TR["VISITNUM"],
    ),
    Check(
        "is missing, so this therapy does not count in the PFS sensitivity analyses",
        TX["TXSTDTC"].is_missing(),
        column=TX["TXSTDTC"],
    ),
]
