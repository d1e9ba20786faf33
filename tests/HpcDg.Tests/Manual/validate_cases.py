"""validate_cases.py SCHEMA FOLDER...: Debian's jsonschema must accept every case under the folders, and reject each of some mistakes."""
import json
import sys
import tomllib
from pathlib import Path

from jsonschema import Draft4Validator

MISTAKES = [
    "titel = 'A bay'",
    "water.frction.manning = 0.02",
    "water.boundary.sea = { type = 'elevation', valeu = 1 }",
    "water.boundary.sea.value = 1",
    "transport.species.dye.boundary.left.flx = 1",
    "output.harmonics.constituents = ['M2', { name = 'seiche', peroid = 600 }]",
    "space.method = 'gd'",
    "space.limiter = 'shocks'",
    "space.limiter = ['shock', 'bonds']",
    "output.formats = ['netcdf']",
    "water.linear = 'yes'",
    "mesh.grid = { x = 1, cells = 4 }",
]

schema = json.loads(Path(sys.argv[1]).read_text())
Draft4Validator.check_schema(schema)
validator = Draft4Validator(schema)


def errors(text):
    """Dates become text, as they do in Taplo."""
    case = json.loads(json.dumps(tomllib.loads(text), default=lambda date: date.isoformat()))
    return [f"{'.'.join(map(str, error.path))}: {error.message}" for error in validator.iter_errors(case)]


faults = []
for folder in sys.argv[2:]:
    files = sorted(Path(folder).rglob("*.toml"))
    assert files, f"no case in {folder}"
    faults += [f"{file}: {error}" for file in files for error in errors(file.read_text())]
assert not errors("time.end = 1")
faults += [f"accepted: {mistake}" for mistake in MISTAKES if not errors(f"time.end = 1\n{mistake}")]
sys.exit("\n".join(faults) or None)
