"""Reads the checkpoint at step 12 of a KnownRun with h5py, as the manual describes it."""
import json
import sys

import h5py
import numpy as np

with h5py.File(sys.argv[1]) as file:
    about, elements, state = dict(file.attrs), file["elements"][:], file["state"][:]

assert (about["format"], about["version"], about["steps"], about["time"]) == (b"HpcDg checkpoint", 1, 12, 12 * 0.1)
assert about["case"].decode() == 'title = "Tromsø"\n'
identity = json.loads(about["identity"])
assert (identity["keys"]["space.order"], identity["boundaries"], identity["elements"]) == ("3", ["shore"], 12)
assert dict(zip(about["carried_names"].decode().split("\n"), about["carried"])) == {"inflow": 4, "limit": np.inf, "zero": 0}

assert list(elements["corner_count"]) == [4, 3, 3] * 4
assert list(elements["degree"]) == [k // 3 for k in range(12)]
assert elements["corners"][3].tolist() == [[2, 0, 7], [3, 0, 8], [3, 1.25, 8], [2, 1, 7]]
assert (list(elements["across"][3]), list(elements["across_face"][3])) == ([-1, 4, -1, 2], [0, 2, 0, 2])

n = elements["degree"] + 1
nodes = np.where(elements["corner_count"] == 4, n * n, n * (n + 1) // 2)
assert state.shape == (nodes.sum(), 2)
assert np.array_equal(state.ravel(), np.concatenate([12 * (k + np.arange(2 * count) / 1024) for k, count in enumerate(nodes)]))
