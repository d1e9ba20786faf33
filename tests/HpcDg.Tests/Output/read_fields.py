"""Reads the fields of a KnownSolution with VTK, and compares what VTK interpolates between the nodes with the exact values."""
import json
import math
import random
import sys
from pathlib import Path

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOHDF import vtkHDFReader

folder, degrees = Path(sys.argv[1]), int(sys.argv[2])
series = json.loads((folder / "fields.hdf.series").read_text())
assert series["file-series-version"] == "1.0"
assert [entry["time"] for entry in series["files"]] == [0, 0.2]

reader = vtkHDFReader()
reader.SetFileName(str(folder / series["files"][-1]["name"]))
reader.Update()
grid = reader.GetOutput()
points, cells = grid.GetPointData(), grid.GetCellData()
assert grid.GetNumberOfCells() == 3 * degrees
assert {points.GetArrayName(k) for k in range(points.GetNumberOfArrays())} == {"eta", "u", "dye", "depth"}
assert points.GetArray("eta").GetDataTypeAsString() == "double"

random.seed(1)
for number in range(grid.GetNumberOfCells()):
    cell, degree, quad = grid.GetCell(number), number // 3, number % 3 == 0
    assert (cells.GetArray("element").GetValue(number), cells.GetArray("order").GetValue(number)) == (number, degree)
    assert cell.GetCellType() == ((70 if quad else 69) if degree else (9 if quad else 5))
    for _ in range(5):
        r = random.random()
        s = random.random() * (1 if quad else 1 - r)
        place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
        cell.EvaluateLocation(reference(0), [r, s, 0], place, weights)

        def value(name):
            return sum(weight * points.GetArray(name).GetValue(cell.GetPointId(k)) for k, weight in enumerate(weights))

        # A wrong order of nodes would still carry a polynomial along with x and y, so the place is checked first.
        x, y = [(r, s * (1 + r / 4)), (1 + r, 1.25 * s), (2 - r, 1 + r / 4 - s)][number % 3]
        assert math.dist(place, (x + 2 * degree, y, 0)) < 1e-9, (number, place, x, y)
        assert abs(value("eta") - math.cos(degree * math.acos(0.6 * x - 0.5 * y - 0.3))) < 1e-9, number
        assert abs(value("depth") - (5 + place[0])) < 1e-9, number
