"""The two equations of a pane: Hermanns, del Ama and Hernández.

Face 1 is the outer one, and fluxes are positive inward. With light i0 from outdoors and j0 from the room,

    q2 - q1                = α·i0 + α'·j0     (`absorbed`)
    -(T2 - T1)/R - q1      = β·i0 + β'·j0     (`moment`)

R is d/k for a sheet, and the sum over its plies for a laminate. EnergyPlus's half split is moment = absorbed/2.
"""


def pane_fluxes(t1: float, t2: float, resistance_m2k_w: float, absorbed: float, moment: float) -> tuple[float, float]:
    """q1 and q2 in W/m², from the two face temperatures."""
    q1 = -(t2 - t1) / resistance_m2k_w - moment
    q2 = q1 + absorbed
    return q1, q2


def mode_conductance(resistance_m2k_w: float, mode: int) -> float:
    """How fast an interior mode decays by conduction. Its slope is the Legendre polynomial of degree `mode` + 1."""
    return 1 / (resistance_m2k_w * (2 * mode + 3))
