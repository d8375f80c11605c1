"""A boundary-element field solution, to check the formulas of cross-sections against."""

import numpy as np


def stripline_in_air(w, b, t, offset, panels=40):
    """Z0 of a rectangular strip, from the charge that holds its surface at 1 V between two earthed planes."""
    centre = 1j * (b / 2 + offset)
    corners = centre + np.array([-w - 1j * t, w - 1j * t, w + 1j * t, -w + 1j * t, -w - 1j * t]) / 2
    crowded = (1 - np.cos(np.linspace(0, np.pi, panels + 1))) / 2
    sides = [corners[side] + (corners[side + 1] - corners[side]) * crowded for side in range(4 if t else 1)]
    start = np.concatenate([side[:-1] for side in sides])
    end = np.concatenate([side[1:] for side in sides])
    here = (start + end)[:, None] / 2
    nodes, weights = np.polynomial.legendre.leggauss(4)
    potential = 0
    # The Green's function of the two planes, less the logarithm that is integrated exactly below.
    for node, weight in zip(nodes, weights / 2, strict=True):
        there = start + (end - start) * (node + 1) / 2
        green = np.sinh(np.pi * (here - there.conj()) / (2 * b)) / np.sinh(np.pi * (here - there) / (2 * b))
        potential = potential + weight * np.log(abs(green * (here - there)))
    length = abs(end - start)
    along = (here - start) * length / (end - start)
    mean_log = (along * np.log(along) - (along - length) * np.log(along - length)).real / length - 1
    charge = np.linalg.solve((potential - mean_log) / (2 * np.pi), np.ones(len(start)))
    return 376.730313 / charge.sum()
