"""What a validation or a benchmark needs: to run a case, to find reference data, to print a table and to hold a figure to a bound."""
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RESULTS = ROOT / "out" / Path(sys.argv[0]).parent.name
RANKS = os.environ.get("HPCDG_RANKS", "1")
misses = []


def data(relative):
    """A file or folder of the reference data. Without HPCDG_DATA, the validation ends here as skipped."""
    if not os.environ.get("HPCDG_DATA"):
        print("Skipped: HPCDG_DATA does not name the folder of reference data.")
        sys.exit(0)
    path = Path(os.environ["HPCDG_DATA"], relative)
    return path if path.exists() else sys.exit(f"{path} is not there. Check HPCDG_DATA.")


def columns(file):
    """The numbers of a CSV file, by column name."""
    with open(file, newline="") as text:
        header, *rows = csv.reader(text)
    return {name: [float(row[k]) for row in rows] for k, name in enumerate(header)}


def hpcdg(ranks=1):
    """The start of a command. One rank needs no launcher, and is the program that HPCDG_PROGRAM names."""
    program = os.environ.get("HPCDG_PROGRAM")
    return ["dotnet", program] if program and int(ranks) == 1 else [ROOT / "scripts/hpcdg", "-n", str(ranks)]


def run(case, name, *overrides, long=False, resume=False, ranks=None):
    """Runs a case of the project into RESULTS/NAME, and returns its summary and folder. A long run shows its progress."""
    folder = RESULTS / name
    command = [*hpcdg(ranks or (RANKS if long else 1)), "run", ROOT / case, "--out", folder]
    command += ["--restart", "latest"] if resume else ["--overwrite"]
    command += [word for override in overrides for word in ("--set", override)]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=None if long else subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stderr or ''}{name} ended with status {done.returncode}.")
    return json.loads((folder / "summary.json").read_text()), folder


def import_adcirc(folder, name):
    """Imports an ADCIRC run as RESULTS/NAME.toml, and returns that file."""
    case = RESULTS / f"{name}.toml"
    done = subprocess.run([*hpcdg(), "import", "adcirc", folder, "--out", case, "--overwrite"], stdout=subprocess.DEVNULL, check=False)
    return case if done.returncode == 0 else sys.exit(f"The import of {folder} ended with status {done.returncode}.")


def study(kind, case, name, *options, ranks=1):
    """Makes a study of a case into RESULTS/NAME, and returns the rows of its main table and its folder."""
    folder = RESULTS / name
    require("fonts-dejavu-core")
    command = [*hpcdg(ranks), "study", kind, ROOT / case, "--out", folder, "--overwrite", *options]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{done.stderr}{name} ended with status {done.returncode}.")
    with open(folder / f"{kind}.csv", newline="") as text:
        return list(csv.DictReader(text)), folder


def require(*packages):
    """Installs the Debian packages that are missing, or ends here."""
    script = 'source "$1" && shift && require "$@"'
    if subprocess.run(["bash", "-c", script, "require", ROOT / "scripts/common.sh", *packages], check=False).returncode != 0:
        sys.exit(1)


def table(*header):
    print()
    row(*header)
    print("|" + "---|" * len(header))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |")


def held(value, form, least=float("-inf"), most=float("inf")):
    """The value as a cell of a table, marked and remembered if it is out of bounds."""
    if least <= value <= most:
        return format(value, form)
    misses.append(value)
    return f"**{value:{form}} misses {most if value > most else least:g}**"


def finish():
    sys.exit(1 if misses else 0)
