"""Reads the runs of UgridTests as users do, by the UGRID attributes alone, and compares them with their exact solutions."""
import math
import sys
from pathlib import Path

import numpy as np
import xarray
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOHDF import vtkHDFReader

root = Path(sys.argv[1])


def opened(name):
    """The data, the points as [point][axis], and the corners of each cell."""
    data = xarray.open_dataset(root / name, engine="netcdf4")
    (mesh,) = (variable.attrs for variable in data.variables.values() if variable.attrs.get("cf_role") == "mesh_topology")
    cell = ("edge", "face", "volume")[mesh["topology_dimension"] - 1]
    corners = data[mesh[f"{cell}_node_connectivity"]]
    assert corners.dims[0] == mesh[f"{cell}_dimension"] and corners.attrs["start_index"] == 0
    points = np.stack([data[axis].values for axis in mesh["node_coordinates"].split()], axis=1)
    return data, points, [row[row >= 0].astype(int) for row in corners.values]


def size(corners):
    """Positive only if the corners come in the conventional order."""
    if len(corners) == 2:
        return corners[1, 0] - corners[0, 0]
    if len(corners) == 8:
        assert np.allclose(corners[4:, :2], corners[:4, :2])
        return size(corners[:4]) * (corners[4, 2] - corners[0, 2])
    x, y = (corners[:, :2] - corners[0, :2]).T
    return (x * np.roll(y, -1) - y * np.roll(x, -1)).sum() / 2


def check_tiling(points, cells, count, whole):
    sizes = [size(points[cell]) for cell in cells]
    assert len(cells) == count and min(sizes) > 0 and math.isclose(sum(sizes), whole), (len(cells), min(sizes), sum(sizes))
    assert len({tuple(points[cell].mean(axis=0).round(9)) for cell in cells}) == count


def dye(lon, lat, time):
    a, b = 10 * (lon - 19), 10 * (lat - 69)
    return 3 + a**3 - a * b**2 + a * b * time / 60


data, points, cells = opened("shore/fields.nc")
check_tiling(points, cells, 48 * 9, 0.04)
assert data.attrs["title"] == "Tromsø" and "UGRID-1.0" in data.attrs["Conventions"]
assert list(data.time.values.astype("datetime64[s]").astype(str)) == ["2024-02-28T23:59:30", "2024-02-29T00:00:00", "2024-02-29T00:00:30"]
assert (data.lon.units, data.eta.units, data.v.standard_name) == ("degrees_east", "m", "barotropic_northward_sea_water_velocity")
assert all((data[name].mesh, data[name].location, data[name].dims[0]) == ("mesh", "node", "time") for name in ("eta", "u", "v", "dye"))
assert data.dye.units == "µg/L"
flat, dry = points[:, 0] < 19.02, data.depth.values < -1e-6
assert dry.any() and all(np.isnan(data[name][:, dry]).all() and np.isfinite(data[name][:, flat]).all() for name in ("eta", "u", "v", "dye"))
for frame, time in enumerate((0, 30, 60)):
    assert abs(data.dye[frame].values - dye(*points.T, time))[flat].max() < 1e-9, frame
assert abs(opened("shore/highest.nc")[0].eta_max[0, flat]).max() < 1e-9

reader = vtkHDFReader()
reader.SetFileName(str(root / "shore/fields/fields-000002.hdf"))
reader.Update()
grid, degree, compared = reader.GetOutput(), 6378206.4 * math.pi / 180, 0
for number in range(grid.GetNumberOfCells()):
    cell, place, weights = grid.GetCell(number), [0.0] * 3, [0.0] * 10
    cell.EvaluateLocation(reference(0), [0.17, 0.45, 0], place, weights)
    lon, lat = 19 + place[0] / degree / math.cos(math.radians(69)), place[1] / degree
    if lon < 19.02:
        value = sum(weight * grid.GetPointData().GetArray("dye").GetValue(cell.GetPointId(k)) for k, weight in enumerate(weights))
        assert abs(value - dye(lon, lat, 60)) < 1e-9, number
        compared += 1
assert compared >= 24

for name, count, times in [
    ("line/fields.nc", 3 * 3, [0, 0.01, 0.02]),
    ("mixed/fields.nc", None, [0, 0.01, 0.02]),
    ("block/fields.nc", 4 * 8, [0, 0.01, 0.02]),
    ("degrees/fields.nc", 18 * 9, [0, 0.01, 0.02]),
    ("meshes/fields/fields-000001.nc", None, [0.01]),
]:
    data, points, cells = opened(name)
    check_tiling(points, cells, count or len(cells), 1)
    assert list(data.time.values) == times and not list((root / name).parent.glob("**/*.hdf")), name
    assert abs(data.time_ - (1 + points @ [1, 2, 3][:points.shape[1]] + data.time.values[:, None])).max() < 1e-10, name
