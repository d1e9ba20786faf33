using HpcDg.Discretization;
using HpcDg.Output;

namespace HpcDg.Tests.Support;

/// <summary>What a finished run gave. <paramref name="Stations"/> is the text of stations.csv.</summary>
internal sealed record Results(RunSummary Summary, string Stations, RunRecord Record)
{
    public FieldStatistics this[string field] => Summary.Fields.Single(entry => entry.Name == field).Statistics;

    /// <summary>The largest residual of all the budgets.</summary>
    public double Imbalance => Summary.Budgets.Max(budget => budget.Residual);

    /// <summary>The relative L2 error of a field that has an exact formula.</summary>
    public double Error(string field) => this[field].Error.L2;

    /// <summary>How far a field's nodes are from a value, at most.</summary>
    public double Departure(string field, double from) => Math.Max(this[field].Max - from, from - this[field].Min);

    public Budget Budget(string name) => Summary.Budgets.Single(budget => budget.Name == name);

    /// <summary>A column of stations.csv: "time", or "station.field".</summary>
    public double[] Series(string column)
    {
        string[][] rows = [.. Stations.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split(','))];
        Assert.Contains(column, rows[0]);
        return [.. rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], column)]))];
    }

    /// <summary>Against the text of another stations.csv. Each column may differ by a share of its largest value, or by rounding.</summary>
    public void AssertStations(string expected, double tolerance)
    {
        string header = expected.Split('\n')[0];
        Assert.StartsWith($"{header}\n", Stations);
        Assert.All(header.Split(','), column =>
        {
            double[] values = (this with { Stations = expected }).Series(column);
            double allowed = tolerance * values.Max(Math.Abs) + 1e-12;
            Assert.Equal(values, Series(column), (a, b) => a.Equals(b) || Math.Abs(a - b) <= allowed);
        });
    }
}
