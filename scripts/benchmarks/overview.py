"""Every kernel and target in one table. Arguments: the parts to measure. docs/performance.md has the method."""
import os
import sys

from _harness import finish
from _kernels import chemistry, formulas, limiters, quads, spectral, tracers, triangles
from _runs import implicit, shinnecock, start
from _scoreboard import limits, show

PARTS = {part.__name__: part for part in (triangles, quads, tracers, spectral, limiters, formulas, chemistry, implicit, shinnecock, start)}
NEED_DATA = chemistry, shinnecock

if unknown := [name for name in sys.argv[1:] if name not in PARTS]:
    sys.exit(f"There is no part '{unknown[0]}'. Choose from: {' '.join(PARTS)}.")
limits()
for name in sys.argv[1:] or PARTS:
    if PARTS[name] in NEED_DATA and not os.environ.get("HPCDG_DATA"):
        print(f"Skipped {name}: HPCDG_DATA does not name the folder of reference data.", file=sys.stderr)
    else:
        PARTS[name]()
show()
finish()
