"""Compares the results of two runs of one case."""
import math

from _harness import require

require("python3-h5py")
import h5py


def fields(folder):
    """Every array of every field file."""
    arrays = {}
    for path in folder.glob("fields/*.hdf"):
        with h5py.File(path) as file:
            arrays |= {(path.name, name): values[...] for name, values in file["VTKHDF/PointData"].items()}
    return arrays


def field_difference(folder, reference):
    """The largest, over the largest value of its array. It is infinite unless both have the same files and arrays."""
    found, expected = fields(folder), fields(reference)
    if not expected or found.keys() != expected.keys():
        return math.inf
    differences = [abs(found[key] - values).max() / (abs(values).max() or 1) for key, values in expected.items()]
    return math.inf if any(map(math.isnan, differences)) else max(differences)


def is_same(folder, reference):
    """Whether the stations and the fields have the same bits."""
    return field_difference(folder, reference) == 0 and (folder / "stations.csv").read_bytes() == (reference / "stations.csv").read_bytes()
