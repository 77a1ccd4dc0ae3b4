"""The edge of a glazing in its frame, by finite elements in two dimensions and in time.

It shares with the product only the section's sizes and materials, and the weather. Each ply, gap, gasket, spacer and
plate is a solid. The sunlight is a source in each pane, and the radiation is linearised anew at each step.
"""

from itertools import pairwise

import numpy as np
from scipy.sparse.linalg import splu
from skfem import Basis, BilinearForm, ElementQuad0, ElementQuad1, FacetBasis, LinearForm, MeshQuad
from skfem.helpers import dot, grad

import glazing_core
from glazing_core.facade_study import frames
from glazing_core.formats.glazing_file import read_glazing

_CONDUCTION = BilinearForm(lambda u, v, w: w.k * dot(grad(u), grad(v)))
_SIGMA, _FAR_M, _SUBSTEPS = 5.670374e-8, 0.5, 5
_VOID = (1e-9, 1e-3)  # conductivity and heat capacity of what is outside the section


def _gap_w_mk(glazing, mean_k):
    """Conduction and radiation of a gap that is too narrow for convection, as a solid's."""
    (outer, inner), gap = glazing.panes, glazing.gaps[0]
    radiation = 4 * _SIGMA * mean_k**3 / (1 / outer.emissivity_back + 1 / inner.emissivity_front - 1)
    return 0.002873 + 7.76e-5 * mean_k + radiation * gap.thickness_m


class Section:
    def __init__(self, glazing, frame, cover_m):
        self.solids = []  # x from, x to, y from, y to, conductivity, heat capacity
        y, self.panes = 0.0, []
        for i, pane in enumerate(glazing.panes):
            if i:
                top = y + glazing.gaps[i - 1].thickness_m
                self.solids += [(0, _FAR_M, y, top, _VOID[0], 1200), (0, frames.SPACER_DEPTH_M, y, top, *frames.SPACER)]
                y = top
            self.panes.append((y, y + pane.thickness_m))
            for ply in pane.plies:
                capacity = ply.density_kg_m3 * ply.specific_heat_j_kgk
                self.solids.append((0, _FAR_M, y, y := y + ply.thickness_m, ply.conductivity_w_mk, capacity))
        low, high, left = -frames.GASKET_M, y + frames.GASKET_M, -frame.beyond_m
        self.solids += [
            (0, cover_m, low, 0, *frames.GASKET),
            (0, cover_m, y, high, *frames.GASKET),
            (left, -1e-3, low, high, *frame.core),
        ]
        self.solids += [
            (left, cover_m, a, b, *frame.plate) for a, b in ((low - frame.plate_m, low), (high, high + frame.plate_m))
        ]
        xs, ys = ({x[i + end] for x in self.solids for end in (0, 1)} for i in (0, 2))
        xs |= set(cover_m + np.geomspace(0.002, 0.3, 12))
        self.mesh = MeshQuad.init_tensor(*(self._refined(lines, count) for lines, count in ((xs, 4), (ys, 7))))
        self.basis = Basis(self.mesh, ElementQuad1())
        glass = [(at, cover_m, _FAR_M) for at in (0, y)]
        plates = [(at, left, cover_m) for at in (low - frame.plate_m, high + frame.plate_m)]
        self.films = [self._film(*surface) for surface in glass + plates]  # outdoors and the room, in turn

    @staticmethod
    def _refined(lines, count):
        lines = np.unique(np.round(sorted(lines), 9))
        return np.interp(np.arange((lines.size - 1) * count + 1) / count, range(lines.size), lines)

    def _film(self, y, start, end):
        """The matrix and the load of a unit film on a level surface."""
        facets = self.mesh.facets_satisfying(lambda p: np.isclose(p[1], y) & (p[0] > start) & (p[0] < end))
        basis = FacetBasis(self.mesh, ElementQuad1(), facets=facets)
        return BilinearForm(lambda u, v, _: u * v).assemble(basis), LinearForm(lambda v, _: v).assemble(basis)

    def _field(self, solids, column, outside):
        (x, y), values = self.mesh.p[:, self.mesh.t].mean(axis=1), np.full(self.mesh.nelements, outside, float)
        for solid in solids:
            values[(solid[0] < x) & (x < solid[1]) & (solid[2] < y) & (y < solid[3])] = solid[column]
        return self.basis.with_element(ElementQuad0()).interpolate(values)

    def matrices(self):
        conductivity, capacity = (self._field(self.solids, 4 + i, _VOID[i]) for i in (0, 1))
        stiffness = _CONDUCTION.assemble(self.basis, k=conductivity)
        return stiffness, BilinearForm(lambda u, v, w: w.c * u * v).assemble(self.basis, c=capacity)

    def unit_gap(self):
        """The stiffness of the gas, for a conductivity of 1."""
        gaps = [(frames.SPACER_DEPTH_M, _FAR_M, a[1], b[0], 1.0) for a, b in pairwise(self.panes)]
        return _CONDUCTION.assemble(self.basis, k=self._field(gaps, 4, 0.0))

    def spread(self, start, end, low, high):
        """The load of a unit source in a rectangle."""
        inside = self._field([(start, end, low, high, 1.0)], 4, 0.0)
        return LinearForm(lambda v, w: w.s * v).assemble(self.basis, s=inside)

    def mean_at(self, x, low, high):
        depths = low + (high - low) * (np.arange(20) + 0.5) / 20
        return np.asarray(self.basis.probes(np.array([np.full(20, x), depths])).mean(axis=0)).ravel()


def _absorbed_w_m2(source, weather):
    """[pane, step]. The diffuse light is taken as a beam at 59°."""
    table = glazing_core.by_angle(source, np.arange(91), standard="iso9050").filter(regex=r"^alpha_\d")
    angle = np.degrees(weather.incidence_angle)
    return np.array(
        [
            np.interp(angle, range(91), x) * weather.beam_irradiance + x.iloc[59] * weather.diffuse_irradiance
            for _, x in table.items()
        ]
    )


def edge_differences_k(source, weather, frame, cover_mm):
    """[pane, step]: the centre less the edge. `weather` is from `boundary_conditions`."""
    glazing, cover_m = read_glazing(source), cover_mm / 1e3
    section = Section(glazing, frames.FRAMES[frame], cover_m)
    (stiffness, mass), gas = section.matrices(), section.unit_gap()
    sources = np.array([section.spread(cover_m, _FAR_M, low, high) / (high - low) for low, high in section.panes])
    probes = np.array([section.mean_at(_FAR_M - 1e-6, *y) - section.mean_at(1e-6, *y) for y in section.panes])
    outer_face, inner_face = (section.mean_at(_FAR_M - 1e-6, y, y) for y in (1e-9, section.panes[-1][1] - 1e-9))
    emissivities = glazing.panes[0].emissivity_front, glazing.panes[-1].emissivity_back
    t, found = np.full(section.basis.N, 283.0), []
    for k, (now, absorbed) in enumerate(zip(weather.itertuples(), _absorbed_w_m2(source, weather).T, strict=True)):
        airs = now.outdoor_air_temperature, now.indoor_air_temperature
        radiants = now.outdoor_radiant_temperature, now.indoor_radiant_temperature
        convections = now.outdoor_convection_coefficient, now.indoor_convection_coefficient
        faces_k = np.array([outer_face @ t, inner_face @ t])
        radiations = [*(_SIGMA * np.array(emissivities) * (faces_k**2 + np.square(radiants)) * (faces_k + radiants))]
        radiations += [frames.FRAME_RADIATION_W_M2K] * 2
        matrix, load = stiffness + gas * (_gap_w_mk(glazing, faces_k.mean()) if glazing.gaps else 0), absorbed @ sources
        for i, (film, on_film) in enumerate(section.films):
            matrix += (convections[i % 2] + radiations[i]) * film
            load += (convections[i % 2] * airs[i % 2] + radiations[i] * radiants[i % 2]) * on_film
        load += frames.FRAME_ABSORPTANCE * now.diffuse_irradiance * section.films[2][1]
        inertia = mass * (_SUBSTEPS / 600 if k else 0)
        solver = splu((matrix + inertia).tocsc())
        for _ in range(_SUBSTEPS):
            t = solver.solve(load + inertia @ t)
        found.append(probes @ t)
    return np.transpose(found)


_AIR = {"gas": "air", "thickness_mm": 10}
_LAMINATE = [
    {"glass": "green", "thickness_mm": 6},
    {"interlayer": "pvb", "thickness_mm": 0.76},
    {"glass": "clear", "thickness_mm": 6},
]
GLAZINGS = {
    "single": {"layers": [{"glass": "grey", "thickness_mm": 10}]},
    "laminated": {"layers": [{"plies": _LAMINATE}]},
    "double": {"layers": [{"glass": "green", "thickness_mm": 8}, _AIR, {"glass": "clear", "thickness_mm": 6}]},
}


def against_finite_elements(name, frame, cover_mm=15):
    """Over two clear winter days: the largest difference by finite elements, and our largest error at any step."""
    place = {"weather": "denver", "azimuth": 150, "period": "01-15/01-16"}
    result = glazing_core.facade(GLAZINGS[name], frame=frame, edge_cover_mm=cover_mm, **place)
    true = edge_differences_k(GLAZINGS[name], glazing_core.boundary_conditions(**place), frame, cover_mm)
    ours = result.temperatures.filter(regex="^edge_difference").to_numpy().T
    return true.max(), ours.max() - true.max(), abs(ours - true).max()
