"""Reads eight boxes of 1 by 2 by 3 with VTK. Box n has degree n, and holds the Chebyshev polynomial of that degree."""
import math
import random
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOHDF import vtkHDFReader

reader = vtkHDFReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
assert grid.GetNumberOfCells() == 8

random.seed(1)
for degree in range(8):
    cell = grid.GetCell(degree)
    assert cell.GetCellType() == (72 if degree else 12)
    for _ in range(5):
        r, s, t = (random.random() for _ in range(3))
        place, shares = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), [r, s, t], place, shares)
        assert math.dist(place, (degree % 2 + r, 2 * (degree // 2 % 2 + s), 3 * (degree // 4 + t))) < 1e-11, (degree, place)
        c = sum(share * grid.GetPointData().GetArray("c").GetValue(cell.GetPointId(k)) for k, share in enumerate(shares))
        assert abs(c - math.cos(degree * math.acos(r - 0.6 * s + 0.3 * t - 0.35))) < 1e-11, (degree, c)
