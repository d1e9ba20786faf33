"""read_system.py TEXT BINARY: two folders hold one system, as Matrix Market and as PETSc's binary, and the first its Ritz values."""
import csv
import sys

import numpy as np
import scipy.io
import scipy.sparse

text, binary = sys.argv[1:]
matrix, b = scipy.io.mmread(f"{text}/matrix.mtx").toarray(), scipy.io.mmread(f"{text}/rhs.mtx")[:, 0]

with open(f"{binary}/system.petsc", "rb") as file:
    _, rows, _, count = np.fromfile(file, ">i4", 4)
    lengths, columns, values = np.fromfile(file, ">i4", rows), np.fromfile(file, ">i4", count), np.fromfile(file, ">f8", count)
    assert np.fromfile(file, ">i4", 2)[1] == rows
    np.testing.assert_allclose(np.fromfile(file, ">f8"), b, atol=1e-12)
starts = np.cumsum([0, *lengths])
np.testing.assert_allclose(scipy.sparse.csr_matrix((values.astype(float), columns, starts)).toarray(), matrix, atol=1e-12)

# The system is smaller than Arnoldi's steps are many, so its Ritz values are exact.
with open(f"{text}/eigenvalues.csv", newline="") as file:
    ritz = np.array([complex(float(row["ritz_real"]), float(row["ritz_imaginary"])) for row in csv.DictReader(file)])
distances = abs(ritz[:, None] - np.linalg.eigvals(matrix))
assert max(distances.min(axis=0).max(), distances.min(axis=1).max()) < 1e-7, distances.min(axis=1)
