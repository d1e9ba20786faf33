"""The city's ozone plume: its picture, and how little it changes at a higher order, with its shorter steps."""
from _harness import columns, finish, held, row, run, table
from _plots import field_map, fields, lines, picture, samples

CASE, STATIONS = "cases/city-plume.toml", ["centre", "suburb", "country"]

_, folder = run(CASE, "city-plume", "output.station_every=900", long=True)
_, finer = run(CASE, "city-plume-finer", "output.station_every=900", "output.formats=[]", "space.order=4", long=True)
series, reference = columns(folder / "stations.csv"), columns(finer / "stations.csv")

table("station", "highest ozone (ppb)", "largest change at order 4 (ppb)")
for station in STATIONS:
    ozone = series[f"{station}.O3"]
    row(station, f"{max(ozone):.1f}", held(max(abs(a - b) for a, b in zip(ozone, reference[f"{station}.O3"])), ".2f", most=0.5))

with picture("docs/city-plume.png", rows=2, columns=2, panel=(5, 2.5)) as (nitrogen, ozone, nitrate, day):
    afternoon = fields(folder)[-2]
    _, _, no, no2 = samples(afternoon, "NO", "NO2")
    field_map(nitrogen, afternoon, no + no2, "ppb", "NO + NO2 at 15:00", unit="km", scale=1000)
    field_map(ozone, afternoon, "O3", "ppb", "O3 at 15:00", unit="km", scale=1000)
    field_map(nitrate, afternoon, "PAN", "ppb", "PAN at 15:00", levels=[0.05 * k for k in range(1, 13)], unit="km", scale=1000)
    hours = [time / 3600 for time in series["time"]]
    lines(day, {station: (hours, series[f"{station}.O3"]) for station in STATIONS}, "hour", "O3 (ppb)")
finish()
