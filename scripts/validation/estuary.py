"""The README's estuary keeps its species within their bounds and closes its budgets. Remakes docs/estuary.png."""
from _harness import columns, finish, held, row, run, table
from _plots import field_map, fields, lines, numpy, picture, samples

ROUNDING = 1e-12

summary, folder = run("cases/estuary.toml", "estuary", long=True)
table("species", "least", "most", "budget residual")
for name, most in [("BOD", 40), ("oxygen", 9)]:
    values = numpy.concatenate([samples(file, name)[2] for file in fields(folder)])
    row(name, held(values.min(), ".3f", least=0), held(values.max(), ".3f", most=most), held(summary["budgets"][name]["residual"], ".0e", most=ROUNDING))

last, stations = fields(folder)[-1], columns(folder / "stations.csv")
with picture("docs/estuary.png", rows=2, columns=2, panel=(5, 2.1)) as (speed, sewage, oxygen, series):
    for panel, field, label, colours in [(speed, numpy.hypot(*samples(last, "u", "v")[2:]), "speed (m/s)", "viridis"),
                                         (sewage, "BOD", "BOD (mg/L)", "YlOrBr"), (oxygen, "oxygen", "oxygen (mg/L)", "YlGnBu")]:
        field_map(panel, last, field, "", label, levels=24, colours=colours, unit="km", scale=1000)
        panel.set_facecolor("0.8")
    hours = numpy.array(stations["time"]) / 3600
    lines(series, {name.split(".")[0]: (hours, values) for name, values in stations.items() if name.endswith(".oxygen")}, "hours", "mg/L",
          "oxygen at the stations")
finish()
