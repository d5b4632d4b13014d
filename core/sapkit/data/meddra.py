"""The internationally agreed order of MedDRA's 27 system organ classes (ICH). No other part of MedDRA is included."""

SYSTEM_ORGAN_CLASSES = (
    "Infections and infestations",
    "Neoplasms benign, malignant and unspecified (incl cysts and polyps)",
    *(f"{organs} disorders" for organs in ("Blood and lymphatic system", "Immune system", "Endocrine")),
    *(f"{organs} disorders" for organs in ("Metabolism and nutrition", "Psychiatric", "Nervous system", "Eye")),
    *(f"{organs} disorders" for organs in ("Ear and labyrinth", "Cardiac", "Vascular")),
    *(f"{organs} disorders" for organs in ("Respiratory, thoracic and mediastinal", "Gastrointestinal")),
    *(f"{organs} disorders" for organs in ("Hepatobiliary", "Skin and subcutaneous tissue")),
    *(f"{organs} disorders" for organs in ("Musculoskeletal and connective tissue", "Renal and urinary")),
    "Pregnancy, puerperium and perinatal conditions",
    *(f"{organs} disorders" for organs in ("Reproductive system and breast", "Congenital, familial and genetic")),
    "General disorders and administration site conditions",
    "Investigations",
    "Injury, poisoning and procedural complications",
    "Surgical and medical procedures",
    "Social circumstances",
    "Product issues",
)
