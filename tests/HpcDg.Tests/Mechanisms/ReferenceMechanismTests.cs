using HpcDg.Tests.Support;

namespace HpcDg.Tests.Mechanisms;

/// <summary>Two of KPP's own models in a box, against tables that SciPy's Radau method made from the same files.</summary>
public class ReferenceMechanismTests
{
    [DataFact]
    public void The_small_stratosphere_matches_its_table_and_keeps_its_nitrogen()
    {
        Results run = Compare("small_strato", factor: 1, "time.end=302400", "output.every=900", "transport.tolerance.absolute=1e-3");
        Assert.All(run.Series("box.NO").Zip(run.Series("box.NO2"), (no, no2) => no + no2), sum => Assert.Equal(1, sum / 1.0965e9, 1e-11));
    }

    [DataFact]
    public void Saprc99_matches_its_table() =>
        Compare("saprc99", factor: 2.4476e13, "time.end=475200", "output.every=3600", "transport.tolerance.absolute=1e-16");

    static Results Compare(string model, double factor, params string[] overrides)
    {
        Results run = Solver.Run($"""
            time.start = 43200
            [transport]
            mechanism = '{ReferenceData.File($"kpp_{model}/{model}.def")}'
            temperature = 300
            tolerance.relative = 1e-6
            """, overrides);
        Results table = run with { Stations = File.ReadAllText(ReferenceData.File($"kpp_{model}/computed_box_model.csv")).ReplaceLineEndings("\n") };
        Assert.Equal(table.Series("time_s"), run.Series("time"));
        Assert.All(table.Stations.Split('\n')[0].Split(',')[1..], species =>
            Assert.Equal(table.Series(species), run.Series($"box.{species}"), (known, value) => known * factor < 1e3 || Math.Abs(value / known - 1) < 1e-3));
        return run;
    }
}
