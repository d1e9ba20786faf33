"""Gives every reader hostile files, and seeded damage to a good one. Each must end in a result or one short message, within the caps.

The argument is the number of damaged files for each reader.
"""
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import threading

from _harness import RESULTS, finish, held, hpcdg, row, table

DAMAGED = int(sys.argv[1]) if len(sys.argv) > 1 else 40
MOST_SECONDS, MOST_BYTES = 30, 1 << 30
FOLDER = RESULTS / "fuzz"


def lines(text):
    return text.replace("|", "\n") + "\n"


GOOD = {
    "case.toml": lines("[constants]|a = 2|[data]|s.series = 'series.csv'|g.grid = 'grid.xyz'|e.grid = 'grid.asc'|n.nodes = 'nodes.csv'|"
                       "[mesh]|file = 'fort.14'|[time]|start_date = 2020-03-04|end = 'a * 30'|[water]|friction.manning = 'n * (1 + g * e * s)'|"
                       "boundary.open1 = { type = 'elevation', tides = 'tides.csv' }|[output]|stations = 'stations.csv'"),
    "box.toml": lines("time.end = 1|transport = { mechanism = 'air.def', temperature = 300 }"),
    "none.kpp": lines("{ nothing }"),
    "series.csv": lines("Gauge 5|time,level|2020-03-04 00:00,0.1|2020-03-04 00:01,0.2|2020-03-04 00:02,0.1"),
    "grid.xyz": lines("x y z|0 0 1|900 0 2|0 900 3|900 900 4"),
    "grid.asc": lines("ncols 2|nrows 2|xllcenter 0|yllcenter 0|cellsize 900|1 2|3 4"),
    "nodes.csv": lines("node;n|1;0,02|2;0,02|3;0,03|4;0,03"),
    "stations.csv": lines('name,x,y|"a, b",100,200|c,500,500'),
    "tides.csv": lines("constituent,omega_rad_s,nodal_factor,equilibrium_arg_deg,node,amplitude_m,phase_deg|M2,1.4e-4,1,0,1,0.5,0|M2,1.4e-4,1,0,4,0.5,9"),
    "fort.14": lines("bay|2 4|1 0 0 5|2 900 0 5|3 900 900 5|4 0 900 5|1 3 1 2 3|2 3 1 3 4|1|2|2|4|1|1|4|4 0|1|2|3|4"),
    "fort.13": lines("bay|4|1|mannings_n_at_sea_floor|m|1|0.02|mannings_n_at_sea_floor|1|3 0.03"),
    "fort.15": lines("bay|one|0|0|0|0|1|0|1|1|1|1|1|mannings_n_at_sea_floor|0|0|0|0|9.81|0.005|10|0|0|2|1|0.35 0.3 0.35|0.5|0 0|0.0025|0|0|0|"
                     "1|M2|1.4e-4 1 0|M2|0.1 0|0.1 0|110|1 0 2 30|1|100 100|0 0 0 0|0|1 0 2 360|0 0 0 0|0|0 0 0 0|0 0 0 0|0 0|1 0 1e-8 25"),
    "bay.msh": lines("$MeshFormat|4.1 0 8|$EndMeshFormat|$Nodes|1 4 1 4|2 1 0 4|1|2|3|4|0 0 0|1 0 0|1 1 0|0 1 0|$EndNodes|"
                     "$Elements|1 2 1 2|2 1 2 2|1 1 2 3|2 1 3 4|$EndElements"),
    "bay.2dm": lines('MESH2D|E3T 1 1 2 3 1|E3T 2 1 3 4 1|ND 1 0 0 -5|ND 2 900 0 -5|ND 3 900 900 -5|ND 4 0 900 -5|NS 4 -1 1 "sea"'),
    "air.def": lines("#DEFVAR A = IGNORE; B = IGNORE;|#EQUATIONS|<1> A + hv = 2B : 1.0D-3 * EXP(-300 / TEMP);|#INITVALUES A = 1;"),
}

COMMANDS = {"air.def": "check box.toml", "fort.13": "import adcirc . --out new/case.toml", "fort.15": "import adcirc . --out new/case.toml"}
COMMANDS |= {name: f"mesh info {name}" for name in ["fort.14", "bay.msh", "bay.2dm"]}

SPLINTERS = ["", "0", "-1", "2000000000", "1e308", "-1e308", "nan", "1e-320", "9223372036854775807", '"', "'", ",", ";", "\t", "\n", "#", "!", "(", "{", "[",
             "\0", "é", "\ufeff", "9999-12-31", "24:00"]

MANY = 200_000


def hostile(name):
    """Pairs of what is wrong and the file's content."""
    good = GOOD[name]
    yield "empty", ""
    yield "a line of 40 MB", good + "9" * 40_000_000
    yield "a line of 2 million cells", "1, " * 2_000_000 + "\n" + good
    yield "5 million empty lines", good[:len(good) // 2] + "\n" * 5_000_000 + good[len(good) // 2:]
    yield "a quotation without end", good.replace("\n", '\n"', 2) + "a\n" * MANY
    yield "random bytes", random.Random(1).randbytes(100_000)
    for what, (old, new) in {
        "case.toml": {"deep lists": ("a = 2", "a = " + "[" * MANY), "deep tables": ("a = 2", "a = " + "{ a = " * MANY),
                      "deep brackets": ("a * 30", "(" * MANY + "1" + ")" * MANY), "a long sum": ("a * 30", "a + " * MANY + "1"),
                      "a cycle": ("a = 2", "a = 'b'\nb = 'a'"), "a long key": ("a = 2", "a." * MANY + "a = 2"),
                      "doubling definitions": ("[data]", "[definitions]\nd0 = 'x'\n" + "".join(f"d{k + 1} = 'sin(d{k}) + cos(d{k})'\n" for k in range(200))
                                               + "[data]"),
                      "4e18 cells": ("file = 'fort.14'", "grid = { x = [0, 1], y = [0, 1], cells = [2e9, 2e9] }")},
        "series.csv": {"many columns": ("level", ",".join(f"c{k}" for k in range(MANY)))},
        "grid.xyz": {"scattered points": ("0 0 1", "\n".join(f"{k} {k * 7919 % MANY} 1" for k in range(MANY)))},
        "grid.asc": {"4e18 values": ("ncols 2\nnrows 2", "ncols 2e9\nnrows 2e9"), "2e8 values": ("ncols 2\nnrows 2", "ncols 15000\nnrows 15000")},
        "stations.csv": {"many stations": ("c,500,500", "\n".join(f"s{k},1,1" for k in range(MANY)))},
        "tides.csv": {"many constituents": ("M2,1.4e-4,1,0,4,0.5,9", "\n".join(f"T{k},1e-4,1,0,{k},1,0" for k in range(MANY)))},
        "fort.14": {"2e9 nodes": ("2 4", "2 2000000000"), "2e9 elements": ("2 4", "2000000000 4"), "2e9 boundary nodes": ("4 0\n", "2000000000 0\n")},
        "fort.13": {"2e9 values": ("1\n3 0.03", "2000000000\n3 0.03"), "2e9 repeats": ("3 0.03", "2000000000*3")},
        "fort.15": {"2e9 stations": ("1\n100 100", "2000000000\n100 100"), "many namelists": ("1e-8 25", "1e-8 25" + "\n&a /" * MANY)},
        "bay.msh": {"2e9 nodes": ("1 4 1 4\n2 1 0 4", "1 2000000000 1 4\n2 1 0 2000000000"), "2e9 blocks": ("1 2 1 2", "2000000000 2 1 2"),
                    "binary that is none": ("4.1 0 8\n", "4.1 1 8\n\1\0\0\0\n")},
        "bay.2dm": {"a string without end": ('NS 4 -1 1 "sea"', "NS 1 2 3 4\n" * MANY), "one element many times": ("ND 1", "E3T 1 1 2 3 1\n" * MANY + "ND 1")},
        "air.def": {"an endless include": ("#DEFVAR", "#INCLUDE air.def\n#DEFVAR"), "many includes": ("#DEFVAR", "#INCLUDE none.kpp\n" * MANY),
                    "deep brackets": ("TEMP", "(" * 40_000 + "1" + ")" * 40_000), "a long sum": ("1.0D-3", "TEMP+" * 19_000 + "1"),
                    "a comment without end": ("<1>", "{" * MANY), "2e9 molecules": ("A + hv", "2000000000 A")},
    }.get(name, {}).items():
        assert old in good
        yield what, good.replace(old, new, 1)


def damaged(name):
    for seed in range(DAMAGED):
        chance, words = random.Random(f"{name} {seed}"), re.findall(r"[\w.+-]+|\W", GOOD[name])
        for _ in range(chance.randint(1, 3)):
            words[chance.randrange(len(words))] = chance.choice(chance.choice([SPLINTERS, words]))
        yield f"damage {seed}", "".join(words).encode(chance.choice(["utf-8", "utf-8", "utf-16"]))


def attempt(name, content):
    """Returns the exit status, the messages, and the processor time and memory that it took."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    for file, text in (GOOD | {name: content}).items():
        (FOLDER / file).write_bytes(text if isinstance(text, bytes) else text.encode())
    with subprocess.Popen([*hpcdg(), *COMMANDS.get(name, "check case.toml").split()], cwd=FOLDER, stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, env=os.environ | {"DOTNET_GCHeapHardLimit": f"{2 * MOST_BYTES:x}"}) as program:
        resource.prlimit(program.pid, resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
        watchdog = threading.Timer(10 * MOST_SECONDS, program.kill)
        watchdog.start()
        messages = program.stderr.read().decode(errors="replace")
        _, status, usage = os.wait4(program.pid, 0)
        watchdog.cancel()
        program.returncode = os.waitstatus_to_exitcode(status)
    return program.returncode, messages, usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss


def is_clean(status, messages):
    names_a_file = any(name in messages for name in GOOD)
    return "Exception" not in messages and (status == 0 or (status == 2 and names_a_file and len(messages) < 2000))


table("reader", "files", "refused", "faults", "longest, s", "most memory, MB")
for reader in [name for name in GOOD if name not in ("box.toml", "none.kpp")]:
    if (result := attempt(reader, GOOD[reader]))[0] != 0:
        sys.exit(f"{result[1]}The good {reader} is refused.")
    results = {what: attempt(reader, content) for source in (hostile, damaged) for what, content in source(reader)}
    statuses, _, seconds, sizes = zip(*results.values())
    faults = {what: result for what, result in results.items() if not is_clean(*result[:2]) or result[3] > MOST_BYTES}
    for what, (status, messages, *_) in faults.items():
        print(f"{reader}, {what}: status {status}: {messages[:500]}", file=sys.stderr)
    row(f"`{reader}`", len(results), statuses.count(2), held(len(faults), "d", most=0), held(max(seconds), ".1f", most=MOST_SECONDS),
        held(max(sizes) / 1e6, ".0f", most=MOST_BYTES / 1e6))
shutil.rmtree(FOLDER)
finish()
