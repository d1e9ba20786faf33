"""The overview's rows for whole runs."""
import math

import _solves
from _harness import data, held, import_adcirc, run
from _process import MOST_SECONDS, install, whole_wave
from _scoreboard import add, amount, as_fast, peer

HOUR, DAY = 3600, 86400
DYE = [f"time.end={2 * HOUR}", "output.formats=[]", "transport.reactions=['dye -> product : log(2) / 86400']", "transport.species.product={}",
       "transport.species.dye.initial=exp(-((lon + 72.48)^2 + (lat - 40.86)^2) / 0.01^2)"]


def implicit():
    """Pure advection, where the incomplete factors do all the work."""
    least = 2
    [solve], folder = _solves.ours(1e6, ["advection"], "--parts", "table,export", "--format", "petsc")
    own, system = _solves.seconds(solve), folder / "system.petsc"
    theirs = min(_solves.theirs(system, options, least * own)[0] for options in _solves.RIVALS.values())
    system.unlink()
    beside = (f"PETSc: over {amount(least * own, 's')}", f"over {least} × as fast", f"at least {least}")
    add("block ILU and multigrid, a million unknowns", own, "s", beside if theirs == math.inf else as_fast(own, "PETSc", theirs, "s", least))


def shinnecock():
    rival, inlet = peer("adcirc", "s_per_day"), "scripts/benchmarks/inlet.toml"
    for work, case in {"without dye": inlet, "imported, with drying, viscosity and potential": import_adcirc(data("shinnecock"), "shinnecock")}.items():
        day = "space.order=1", f"time.end={DAY}", f"output.every={HOUR}", f"checkpoint.every={6 * HOUR}"
        timings = [run(case, "shinnecock", *day)[0]["timing"] for _ in range(2)]
        stepping, output = min((timing["stepping_s"], timing["output_s"]) for timing in timings)
        add(f"Shinnecock {work}, order 1, a day", stepping, "s", rival and as_fast(stepping, f"ADCIRC {rival[0]}", rival[1], "s", least=3))
        add("its hourly fields and six-hourly checkpoints", output, "s", ("its steps", f"{held(100 * output / stepping, '.1f', most=5)} %", "under 5"))

    local, uniform = (run(inlet, "inlet", *DYE, f"time.local={word}")[0]["timing"]["stepping_s"] for word in ("true", "false"))
    add("Shinnecock with dye, local steps, two hours", local, "s", as_fast(local, "global steps", uniform, "s", least=4))


def start():
    seconds = whole_wave(install())
    add("`standing-wave.toml`, the whole installed process", seconds, "s", ("", f"{held(seconds, '.2f', most=MOST_SECONDS)} s", f"under {MOST_SECONDS}"))
