"""9.0 to 9.1: plant equipment lists lose their limit of ten."""

from .step import Step

STEP = Step(
    old=(9, 0),
    new=(9, 1),
    regrouped=["PlantEquipmentList", "CondenserEquipmentList"],
    corrected_defaults={"UtilityCost:Charge:Block": ["season"]},
)
