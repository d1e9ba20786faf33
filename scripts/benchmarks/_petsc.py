"""_petsc.py FILE TOLERANCE SECONDS [PETSC OPTION]...: solves an exported system, and prints iterations, true residual and seconds.

Debian's Python runs it. An alarm ends it once set-up and solve have taken SECONDS, even inside a call that cannot be interrupted.
"""
import glob
import os
import signal
import sys
import time

# One process and one thread, and an Open MPI that starts no daemon and stays on the loopback.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", OMPI_MCA_ess_singleton_isolated="1", OMPI_MCA_pml="ob1",
                  OMPI_MCA_btl="self", OMPI_MCA_oob_tcp_if_include="lo")
# Debian puts the module on the path only if PETSc's headers are installed too.
sys.path += glob.glob("/usr/lib/petscdir/*/*-real/lib/python3/dist-packages")

import petsc4py

file, tolerance, seconds, *options = sys.argv[1:]
petsc4py.init([sys.argv[0], *options])
from petsc4py import PETSc

viewer = PETSc.Viewer().createBinary(file)
matrix = PETSc.Mat().create()
matrix.setFromOptions()
matrix.load(viewer)
b = PETSc.Vec().load(viewer)
x, residual = b.duplicate(), b.duplicate()

# Aggregation must be told what a constant looks like: in a modal basis, the first unknown of each block.
constant = b.duplicate()
constant.array[::matrix.getBlockSize()] = 1
constant.normalize()
matrix.setNearNullSpace(PETSc.NullSpace().create(vectors=[constant]))

# Preconditioned on the right, GMRES watches the true residual, as ours does.
solver = PETSc.KSP().create()
solver.setOperators(matrix)
solver.setType("gmres")
solver.setGMRESRestart(50)
solver.setPCSide(PETSc.PC.Side.RIGHT)
solver.setTolerances(rtol=float(tolerance), max_it=2000)
solver.setFromOptions()

signal.setitimer(signal.ITIMER_REAL, float(seconds))
began = time.perf_counter()
solver.solve(b, x)
taken = time.perf_counter() - began
signal.setitimer(signal.ITIMER_REAL, 0)

matrix.mult(x, residual)
residual.axpy(-1, b)
print(solver.getIterationNumber(), residual.norm() / b.norm(), taken)
