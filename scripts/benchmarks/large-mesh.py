"""Peak memory of each of eight ranks on a partitioned mesh, fields and checkpoint included. Its argument is the number of triangles."""
import shutil
import subprocess
import sys
from statistics import mean

from _harness import RESULTS, finish, held, hpcdg, row, run, table

RANKS, MOST_OVER_MEAN, MOST_OF_ONE_RANK = 8, 1.3, 1 / 6
TRIANGLES, WIDTH = float(sys.argv[1]) if sys.argv[1:] else 5e6, 1e5
FOLDER = RESULTS / "large-mesh"


def partitioned(triangles):
    """A square of about so many triangles, by way of a fort.14 so that METIS cuts it, and its side in cells."""
    n = round((triangles / 2) ** 0.5)
    text, mesh = FOLDER / "fort.14", FOLDER / f"{n}.h5"
    with open(text, "w") as file:
        file.write(f"square\n{2 * n * n} {(n + 1) ** 2}\n")
        file.writelines(f"{k + 1} {k % (n + 1) * WIDTH / n} {k // (n + 1) * WIDTH / n} 20\n" for k in range((n + 1) ** 2))
        for k in range(n * n):
            a = k + k // n + 1
            file.write(f"{2 * k + 1} 3 {a} {a + 1} {a + n + 2}\n{2 * k + 2} 3 {a} {a + n + 2} {a + n + 1}\n")
    subprocess.run([*hpcdg(), "mesh", "partition", text, "--parts", str(RANKS), "--out", mesh, "--overwrite"], capture_output=True, check=True)
    return mesh, n


def peaks(mesh, side, ranks):
    """The bytes of each rank in two steps at order 1, and the elements."""
    step = WIDTH / side / 400
    summary, _ = run("scripts/benchmarks/basin.toml", "large-mesh/run", f"mesh.file={mesh}", "space.order=1", f"time.dt={step}", f"time.end={2 * step}",
                     ranks=ranks)
    return summary["memory"]["peak_bytes"], summary["elements"]


FOLDER.mkdir(parents=True, exist_ok=True)
small, large = partitioned(200), partitioned(TRIANGLES)
table("ranks", "triangles", "the runtime's own, MB", "largest rank above that, MB", "over the mean", "over one rank's")
for ranks in [1, RANKS]:
    runtime = mean(peaks(*small, ranks)[0])
    totals, elements = peaks(*large, ranks)
    above = [total - runtime for total in totals]
    cells = [ranks, f"{elements:,}", f"{runtime / 1e6:.0f}", f"{max(above) / 1e6:.0f}"]
    if ranks == 1:
        alone = above[0]
        row(*cells, "", "")
    else:
        row(*cells, held(max(above) / mean(above), ".3f", most=MOST_OVER_MEAN), held(max(above) / alone, ".3f", most=MOST_OF_ONE_RANK))
shutil.rmtree(FOLDER)
finish()
