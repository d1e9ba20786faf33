"""Reads the highest values and the harmonics of AnalysisTests' two standing waves with VTK, and compares them with the exact ones."""
import cmath
import math
import sys

from vtkmodules.vtkIOHDF import vtkHDFReader


def points(file, *names):
    reader = vtkHDFReader()
    reader.SetFileName(f"{sys.argv[1]}/{file}")
    reader.Update()
    grid = reader.GetOutput()
    assert grid.GetNumberOfCells() == 24
    for k in range(grid.GetNumberOfPoints()):
        yield math.pi * grid.GetPoint(k)[0], *(grid.GetPointData().GetArray(name).GetValue(k) for name in names)


for x, eta, speed, depth in points("highest.hdf", "eta_max", "speed_max", "depth"):
    times = [math.pi * k / 200 for k in range(201)]
    assert abs(eta - max(0.05 + 0.1 * math.cos(x) * math.cos(t) + 0.02 * math.cos(2 * x) * math.cos(2 * t) for t in times)) < 5e-4, (x, eta)
    assert abs(speed - max(abs(0.1 * math.sin(x) * math.sin(t) + 0.02 * math.sin(2 * x) * math.sin(2 * t)) for t in times)) < 5e-4, (x, speed)
    assert depth == 1

for x, mean, amplitude, phase in points("harmonics.hdf", "eta_mean", "u_slow_amplitude", "u_slow_phase"):
    assert abs(mean - 0.05) < 1e-5
    assert abs(cmath.rect(amplitude, math.radians(phase)) - cmath.rect(0.125 * math.sin(x), math.radians(120))) < 1e-5, (x, amplitude, phase)
