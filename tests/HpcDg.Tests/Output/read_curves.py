"""Reads a row of unit intervals with VTK. Interval n has degree n, and holds the Chebyshev polynomial of that degree."""
import math
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOHDF import vtkHDFReader

reader = vtkHDFReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
values = grid.GetPointData().GetArray("c")
assert grid.GetNumberOfCells() == 16

for degree in range(16):
    cell = grid.GetCell(degree)
    assert cell.GetCellType() == (68 if degree else 3)
    for r in (0.03, 0.41, 0.77):
        place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), [r, 0, 0], place, weights)
        value = sum(weight * values.GetValue(cell.GetPointId(k)) for k, weight in enumerate(weights))
        assert math.dist(place, (degree + r, 0, 0)) < 1e-9, (degree, place)
        assert abs(value - math.cos(degree * math.acos(2 * r - 1))) < 1e-9, (degree, value)
