"""Sections 7.4.5 and 7.6.3: the lesions, their sites, and the assessments that they date."""

from sap_co26.inputs import FURTHER_SITES, LESION_SITES, TR
from sapkit.plan import case, first_known

AT_BASELINE = (TR["VISITNUM"] == 0).called("the assessment is at baseline")
TARGET = TR["TRGRPID"] == "TARGET"
NEW_LESION = ((TR["TRGRPID"] == "NEW") & ~AT_BASELINE).called("the lesion is new since baseline")
_TESTED = (TR["TRGRPID"] == "NEW") | TR["TRDTC"].is_known() | TR["TRSTRESN"].is_known()
REASSESSED = _TESTED.called("the lesion was tested") & ~AT_BASELINE

EACH_LESION = [TR["VISITNUM"], TR["TRGRPID"], TR["TRLNKID"]]
# A lesion that was measured twice counts once. One with no id is a lesion of its own.
BASELINE_LESION = AT_BASELINE.first_record(per=EACH_LESION) | (AT_BASELINE & TR["TRLNKID"].is_missing())

# Tables 12 and 13
LESION_SITE = TR["TRLOC"].recode({site: site for site in LESION_SITES} | {"Other": ["Other", *FURTHER_SITES]})
OTHER_SITE = first_known(TR["TRLOC"].only(*FURTHER_SITES), TR["TRLOCOTH"]).named("TRLOCOTH", "Site, if other")

# 7.6.1
_LISTED = case({site: TR["TRLOCOTH"].is_in(site) for site in [*LESION_SITES, *FURTHER_SITES]})
_WRITTEN_IN = first_known(_LISTED.called("listed site that the text names, in any letter case"), TR["TRLOCOTH"])
_OTHER_SITE = _WRITTEN_IN.where((TR["TRLOC"] == "Other") | TR["TRLOC"].is_missing()).called("site written in")
BASELINE_SITE = first_known(_OTHER_SITE, TR["TRLOC"]).where(AT_BASELINE).called("organ site at baseline")

# 7.6.3
_NO_TARGET_LESION = (~TARGET.any()).called("the patient has no target lesion")
DATES_AN_ASSESSMENT = (TARGET | (_NO_TARGET_LESION & ~NEW_LESION)).called(
    "the lesion dates an assessment", section="7.6.3"
)
ASSESSMENT_DATE = TR["TRDTC"].where(DATES_AN_ASSESSMENT).min(per=[TR["VISITNUM"]])
