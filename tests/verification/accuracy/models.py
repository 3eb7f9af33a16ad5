"""The random models: a shape with a wall, supports, loads and an analysis, all from the model's number."""
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

import numpy as np

from embedding.package import rm

from . import joined, trimmed, whole
from .shape import CUT, LEFT, RIGHT, ROOT, TIP, Array, Layout, Patch, Random, Shape, choose

COUNT = 200

Analysis = Enum("Analysis", "STATICS VIBRATION BUCKLING")

# The two lengths have no common factor, so each shape meets each analysis.
ANALYSES = (Analysis.STATICS, Analysis.VIBRATION, Analysis.STATICS, Analysis.BUCKLING)
SHAPES = (whole.plate, trimmed.round_hole, joined.folded, trimmed.level_set, whole.curved_panel, trimmed.oval,
          joined.ribbed, whole.tube, trimmed.slot, joined.flanged, whole.twisted_strip, trimmed.quadrilateral,
          joined.staggered, whole.deep_panel, trimmed.notch, joined.tank, trimmed.level_set, whole.narrow_strip,
          trimmed.window, joined.short_rib, whole.dome, trimmed.mitred_pipe, joined.twisted_seam,
          whole.curved_panel, joined.nozzle, joined.folded, whole.narrow_strip)

YOUNG, DENSITY, EXPANSION = 2e11, 7800, 1e-5

# Supports by their letters: clamped, soft and hard simple, roller (along the normal only) and free.
FIXED = {"C": rm.Support.CLAMPED, "S": rm.Support.SIMPLE, "H": rm.Support.SIMPLE | rm.Fix.R_CONORMAL,
         "R": rm.Fix.U_NORMAL, "F": 0}
# For the root, the tip, the left and the right.
SUPPORTS = {Layout.PANEL: ("CCCC", "SSSS", "HHHH", "CFFF", "CFFF", "SSFF", "CCFF", "CFSS", "CFCF", "FFSS"),
            Layout.RING: ("CF", "CF", "SF", "CC", "SS"), Layout.BEAM: ("CF", "CF", "CC", "CS")}
SUPPORTS_UNDER_THRUST = {Layout.PANEL: ("SRRR", "CRRR", "CFFF", "CRRF", "CRFF"), Layout.RING: ("CF", "CR", "SR"),
                         Layout.BEAM: ("CF",)}

# A curved shell buckles in half waves of about 1.7 sqrt(R t). Shorter ones than this make a reference too dear.
SHORTEST_BUCKLE = 0.08
# Very thin modes of a curved shell or of many patches cost ten times the usual reference, so only the first models
# have them.
DEAR_MODELS = 60


@dataclass(frozen=True)
class Varying:
    """A load that changes linearly in space."""
    value: float
    slope: tuple[float, ...]

    def __call__(self, at: rm.Points) -> Any:
        return self.value * (1 + at.x @ self.slope)


@dataclass(frozen=True)
class Thrust:
    """An edge load in the surface, which pushes on the edge and shears it."""
    push: float
    shear: float

    def __call__(self, at: Any) -> Any:
        return self.shear * at.tangent - self.push * at.conormal


@dataclass(frozen=True)
class Load:
    name: str
    kind: rm.Load
    where: int
    value: Any


@dataclass(frozen=True)
class Model:
    number: int
    shape: Shape = field(repr=False)
    analysis: Analysis
    modes: int
    thickness: float
    poisson: float
    ply_angles: tuple[int, ...]  # none for steel
    supports: str
    foundation: float
    load: Load | None

    def description(self) -> str:
        extras = [self.load.name] if self.load else []
        extras += ["laminate"] * bool(self.ply_angles) + ["foundation"] * bool(self.foundation)
        return ", ".join([f"{self.analysis.name.lower()} {self.shape.name}", f"t={self.thickness:.1e}",
                          self.supports, *extras])

    def user_problem(self) -> rm.Problem:
        return self._problem(self.shape.user_geometry(), self.shape.user_patches())

    def whole_problem(self) -> rm.Problem:
        return self._problem(self.shape.whole_geometry(), self.shape.whole)

    def solve(self, problem: rm.Problem) -> tuple[rm.Solution, Array]:
        """The first solution, and what a tolerance refers to: the energy, or the eigenvalues."""
        if self.analysis is Analysis.STATICS:
            solution = problem.solve()
            return solution, np.array([solution.get(rm.Result.ENERGY)])
        if self.analysis is Analysis.VIBRATION:
            modes = problem.solve_vibration(self.modes)
            return modes[0], np.array([mode.get(rm.Result.FREQUENCY)**2 for mode in modes])
        modes = problem.solve_buckling(self.modes)
        return modes[0], np.array([mode.get(rm.Result.LOAD_FACTOR) for mode in modes])

    def _problem(self, geometry: rm.Geometry, patches: list[Patch]) -> rm.Problem:
        problem = rm.Problem(geometry)
        problem.set_threads(1)
        for number, factor in enumerate([patch.thickness_factor for patch in patches] or [1.0]):
            self._set_wall(problem, number, factor * self.thickness)
        for tag, letter in zip((ROOT, TIP, LEFT, RIGHT, CUT), self.supports):
            if FIXED[letter]:
                problem.add_support(tag, FIXED[letter])
        if self.foundation:
            problem.add_foundation(rm.ALL, self.foundation)
        if self.load:
            add = problem.add_load_fn if callable(self.load.value) else problem.add_load
            add(self.load.kind, self.load.where, self.load.value)
        return problem

    def _set_wall(self, problem: rm.Problem, patch: int, thickness: float) -> None:
        if not self.ply_angles:
            problem.set_material(patch, YOUNG, self.poisson, DENSITY)
            problem.set_thickness(patch, thickness)
            problem.set_expansion(patch, EXPANSION)
            return
        problem.set_laminate(patch, [
            rm.Ply(thickness=thickness / len(self.ply_angles), degrees=angle, young_1=1.4e11, young_2=1e10,
                   poisson_12=0.3, shear_12=5e9, shear_13=5e9, shear_23=3.5e9, density=1600, expansion_1=1e-6,
                   expansion_2=3e-5) for angle in self.ply_angles])
        problem.set_fibre_direction(patch, self.shape.fibres)


def draw_thickness(random: Random, shape: Shape, analysis: Analysis) -> float:
    """Even in its logarithm, from 1e-4 to 1e-1 as far as the shape allows, with a share at each end."""
    thinnest, thickest = shape.thinnest, min(0.1, shape.width / 4, shape.radius / 5)
    if analysis is Analysis.BUCKLING:
        # A thicker wall crimps in shear at a singular corner, at a load that falls without end with the mesh.
        thickest = min(thickest, shape.width / 25)
        if shape.radius < np.inf:
            thinnest = min(max(thinnest, (SHORTEST_BUCKLE / 1.7)**2 / shape.radius), thickest)
    share = np.clip(random.uniform(-0.08, 1.08), 0, 1)
    return float(f"{thinnest * (thickest / thinnest)**share:.2g}")


def thinnest_cheap_wall(shape: Shape, analysis: Analysis) -> float:
    curved, several = shape.radius < np.inf, len(shape.whole) > 1
    if analysis is Analysis.STATICS:
        return 1e-3 if curved and several else 0
    if curved:
        return 5e-3 if several else 2e-3 if shape.layout is Layout.RING else 6e-4
    return 2e-3 if several else 0


def draw_supports(random: Random, shape: Shape, options: tuple[str, ...]) -> str:
    letters: str = choose(random, *options)
    return letters if shape.has_tag(TIP) else letters[0]


def static_case(random: Random, shape: Shape, thickness: float) -> tuple[str, Load]:
    supports = draw_supports(random, shape, SUPPORTS[shape.layout])
    pressure = YOUNG * thickness**4
    direction = np.round([*random.uniform(-0.5, 0.5, 2), -1], 2)
    slope = tuple(np.round(random.uniform(-1.5, 1.5, 3), 2).tolist())
    loads = [Load("pressure", rm.Load.PRESSURE, rm.ALL, pressure),
             Load("varying pressure", rm.Load.PRESSURE, rm.ALL, Varying(pressure, slope)),
             Load("gravity", rm.Load.GRAVITY, rm.ALL, (direction * pressure / (DENSITY * thickness)).tolist()),
             Load("temperature", rm.Load.TEMPERATURE, rm.ALL, [10, 20 / thickness])]
    free = [tag for tag, letter in zip((ROOT, TIP, LEFT, RIGHT), supports) if letter == "F"]
    for tag in (free + [CUT] * shape.has_tag(CUT))[:2]:
        loads.append(Load("edge load", rm.Load.EDGE_FORCE, tag, (direction * pressure).tolist()))
    return supports, choose(random, *loads)


def buckling_case(random: Random, shape: Shape, thickness: float) -> tuple[str, Load]:
    force = YOUNG * thickness**3
    held = {Layout.PANEL: ("CCCC", "SSSS"), Layout.RING: ("CC", "SS"), Layout.BEAM: ("CC",)}[shape.layout]
    cases = []
    if shape.has_tag(TIP) and (shape.layout is not Layout.RING or shape.fibres != (1, 0, 0)):
        cases += [(SUPPORTS_UNDER_THRUST[shape.layout], Load(name, rm.Load.EDGE_FORCE, TIP, Thrust(force, shear)))
                  for name, shear in (("thrust", 0), ("thrust and shear", force / 2))]
    if shape.radius == np.inf:
        cases.append((held, Load("temperature", rm.Load.TEMPERATURE, rm.ALL, [thickness**2 / EXPANSION, 0])))
    else:
        cases.append((held, Load("pressure", rm.Load.PRESSURE, rm.ALL, -force)))
    if shape.layout is Layout.BEAM:
        cases.append((("CF",), Load("gravity", rm.Load.GRAVITY, rm.ALL, [-0.5, -1, -0.3])))
    options, load = choose(random, *cases)
    return draw_supports(random, shape, options), load


def model(number: int) -> Model:
    """Each part has its own stream, so a change to one part's recipe leaves the others as they are."""
    for_shape, for_wall, for_case = (np.random.default_rng([number, part]) for part in range(3))
    shape, analysis = SHAPES[number % len(SHAPES)](for_shape), ANALYSES[number % len(ANALYSES)]
    thickness = draw_thickness(for_wall, shape, analysis)
    if number >= DEAR_MODELS:
        thickness = max(thickness, thinnest_cheap_wall(shape, analysis))
    poisson = choose(for_wall, 0.3, 0.3, 0.33, 0.2)
    laminated, bedded = for_wall.random(2) < [0.1, 0.07]
    ply_angles = choose(for_wall, (0, 90, 90, 0), (45, -45, 0, -45, 45), (30, -60))
    # The foundation bends a plate over a length of (4 D / k)^(1/4), here 0.1 to 0.2.
    foundation = YOUNG * thickness**3 / 3 / choose(for_wall, 0.1, 0.2)**4
    load: Load | None = None
    if analysis is Analysis.VIBRATION:
        supports, modes = draw_supports(for_case, shape, SUPPORTS[shape.layout]), choose(for_case, 3, 4, 6)
    elif analysis is Analysis.BUCKLING:
        (supports, load), modes = buckling_case(for_case, shape, thickness), choose(for_case, 1, 1, 3)
    else:
        (supports, load), modes = static_case(for_case, shape, thickness), 0
    return Model(number, shape, analysis, modes, thickness, poisson,
                 ply_angles if laminated and shape.fibres else (), supports, foundation if bedded else 0, load)
