"""22.2 to 23.1: fields are only added."""

from .step import Step

STEP = Step(old=(22, 2), new=(23, 1))
