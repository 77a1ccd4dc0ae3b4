"""24.2 to 25.1: fields are only added."""

from .step import Step

STEP = Step(
    old=(24, 2),
    new=(25, 1),
    corrected_defaults={
        f"Chiller:Electric:{model}": ["condenser_minimum_flow_fraction"] for model in ("EIR", "ReformulatedEIR")
    },
)
