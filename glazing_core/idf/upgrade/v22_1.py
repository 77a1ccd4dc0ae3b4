"""9.6 to 22.1: fields are only added."""

from .step import Step

STEP = Step(old=(9, 6), new=(22, 1))
