"""9.0 to 9.1: plant equipment lists lose their limit of ten."""

from .step import Step, blank_meant

STEP = Step(
    old=(9, 0),
    new=(9, 1),
    rules={"Boiler:HotWater": blank_meant("design_water_flow_rate", 0)},
    regrouped=["PlantEquipmentList", "CondenserEquipmentList"],
    corrected_defaults={"UtilityCost:Charge:Block": ["season"]},
)
