"""Shells of many kinds, each made for a ratio of thickness to length."""
import numpy as np
from numpy import cos, pi, sin, sqrt

from embedding.package import rm

R_MIN, R_MAX, S_MIN, S_MAX = range(1, 5)
CLAMPED, DOWN = rm.Support.CLAMPED, [0, 0, -1]


def mapped(domain, shape, sides=rm.Side):
    geometry = rm.Geometry()
    geometry.add_map(domain, shape)
    for side in sides:
        geometry.tag_side(0, side, R_MIN + side)
    return geometry


def plates(tag, *parallelograms):
    geometry = rm.Geometry()
    for corner, a, b in np.array(parallelograms):
        geometry.add_nurbs((1, 1), (2, 2), [0, 0, 1, 1], [0, 0, 1, 1], corner + [0 * a, a, b, a + b])
    geometry.tag_boundary(tag)
    return geometry


def shell(geometry, thickness, supports, force=None, pressure=None):
    problem = rm.Problem(geometry)
    problem.set_material(rm.ALL, 1e20, 0.3)  # stiff enough for linear theory under unit loads
    problem.set_thickness(rm.ALL, thickness)
    for tag, fixed in supports.items():
        problem.add_support(tag, fixed)
    if force:
        problem.add_load(rm.Load.AREA_FORCE, rm.ALL, force)
    if pressure:
        problem.add_load_fn(rm.Load.PRESSURE, rm.ALL, pressure)
    return problem


def at_root(at):
    return at.x[:, 0] < 1e-9


def vault():
    return mapped([-0.7, 0.7, 0, 1], lambda a, y: (sin(a) / 2, y, cos(a) / 2))


def tube():
    return mapped([0, 2 * pi, 0, 1], lambda a, z: (cos(a) / 2, sin(a) / 2, z), [rm.Side.S_MIN])


def roof(t):
    problem = shell(vault(), t, {S_MIN: rm.Support.DIAPHRAGM, S_MAX: rm.Support.DIAPHRAGM}, DOWN)
    problem.allow_rigid_motion()
    return problem


def locally_loaded_vault(t):
    return shell(vault(), t, {S_MIN: rm.Support.SIMPLE, S_MAX: rm.Support.SIMPLE},
                 pressure=lambda at: np.exp(-((at.x[:, 0] - 0.06)**2 + (at.x[:, 1] - 0.4)**2) / 0.01))


def paraboloid(t):
    return shell(mapped([-0.5, 0.5, -0.5, 0.5], lambda r, s: (r, s, r * r - s * s)), t, {R_MIN: CLAMPED}, DOWN)


def free_hyperboloid(t):
    geometry = mapped([0, pi / 2, 0, 1], lambda a, z: (sqrt(1 + z * z) * cos(a), sqrt(1 + z * z) * sin(a), z))
    return shell(geometry, t, dict.fromkeys([R_MIN, R_MAX, S_MIN], rm.Support.SYMMETRY),
                 pressure=lambda at: cos(2 * at.param[:, 0]))


def clamped_hyperboloid(t):
    problem = free_hyperboloid(t)
    problem.add_support(S_MAX, CLAMPED)
    return problem


def skew_plate(t):
    return shell(plates(lambda at: 1, [[0, 0, 0], [1, 0, 0], [1, 1, 0]]), t, {1: rm.Support.SIMPLE}, DOWN)


def partly_clamped_plate(t):
    geometry = plates(lambda at: at_root(at) & (at.x[:, 1] < 0.4), [[0, 0, 0], [1, 0, 0], [0, 1, 0]])
    return shell(geometry, t, {1: CLAMPED}, DOWN)


def tank(t):
    return shell(tube(), t, {S_MIN: CLAMPED}, pressure=lambda at: 1 - at.x[:, 2])


def dome(t):
    geometry = mapped([0, 2 * pi, 0.6, pi / 2], lambda a, b: (cos(a) * cos(b), sin(a) * cos(b), sin(b)),
                      [rm.Side.S_MIN])
    return shell(geometry, t, {S_MIN: CLAMPED}, [0.3, 0, -1])


def twisted_strip(t):
    geometry = mapped([0, 1, -0.1, 0.1], lambda x, s: (x, s * cos(x * pi / 2), s * sin(x * pi / 2)))
    return shell(geometry, t, {R_MIN: CLAMPED}, DOWN)


def cone(t):
    return shell(mapped([0, 2, 0.3, 1], lambda a, z: (z * cos(a), z * sin(a), z)), t, {R_MIN: CLAMPED}, DOWN)


def channel(t):
    x, y, z = [1, 0, 0], [0, 0.4, 0], [0, 0, 0.2]
    return shell(plates(at_root, [[0, 0, 0], x, y], [[0, 0, 0], x, z], [y, x, z]), t, {1: CLAMPED}, [0, 1, -1])


def stiffened_plate(t):
    geometry = plates(at_root, [[0, 0, 0], [1, 0, 0], [0, 0.5, 0]], [[0, 0.2, 0], [0.75, 0, 0], [0, 0, 0.15]])
    return shell(geometry, t, {1: CLAMPED}, DOWN)


SHELLS = (roof, locally_loaded_vault, paraboloid, free_hyperboloid, clamped_hyperboloid, skew_plate,
          partly_clamped_plate, tank, dome, twisted_strip, cone, channel, stiffened_plate)
