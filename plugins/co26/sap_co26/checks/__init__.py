"""Records that the plan's rules would pass over without a word. Each query says what was done."""

from sap_co26.checks import baseline, doses, forms, lesions, response, safety, stopping, survival

ALL = [it for subject in (baseline, lesions, doses, stopping, forms, survival, response, safety) for it in subject.ALL]
