"""Two of KPP's models in a box, against tables made from the same files by SciPy's Radau method."""
from _harness import RESULTS, columns, data, finish, held, row, run, table

LEAST = 1e3  # molecules/cm3
MODELS = {"small_strato": (1, 302400, 900), "saprc99": (2.4476e13, 475200, 3600)}  # CFACTOR, end, interval of the table

case = RESULTS / "box.toml"
case.parent.mkdir(parents=True, exist_ok=True)
case.write_text("time.start = 43200\ntransport.temperature = 300\n")

table("mechanism", "relative tolerance", "values compared", "largest relative error", "drift of NO + NO2")
for model, (factor, end, every) in MODELS.items():
    expected = columns(data(f"kpp_{model}/computed_box_model.csv"))
    del expected["time_s"]
    for tolerance in [1e-4, 1e-6]:
        _, folder = run(case, model, f"transport.mechanism={data(f'kpp_{model}/{model}.def').resolve()}", f"time.end={end}", f"output.every={every}",
                        f"transport.tolerance={{relative={tolerance},absolute={1e-3 / factor}}}")
        box = columns(folder / "stations.csv")
        errors = [abs(value / known - 1) for name in expected for known, value in zip(expected[name], box[f"box.{name}"], strict=True)
                  if known * factor > LEAST]
        nitrogen = [no + no2 for no, no2 in zip(box["box.NO"], box["box.NO2"])]
        drift = held(max(abs(total / nitrogen[0] - 1) for total in nitrogen), ".0e", most=1e-11) if model == "small_strato" else ""
        row(model, f"{tolerance:.0e}", len(errors), held(max(errors), ".1e", most=1e3 * tolerance), drift)
finish()
