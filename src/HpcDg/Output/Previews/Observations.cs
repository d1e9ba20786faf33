using HpcDg.Text;

namespace HpcDg.Output.Previews;

/// <summary>A field at a station, as a column of stations.csv names it.</summary>
internal sealed record Gauge(string Station, string Field)
{
    public string Heading => $"{Station}.{Field}";
}

/// <summary>What was measured at a gauge, in rising times and without gaps.</summary>
internal sealed record Observed(Gauge Gauge, double[] Times, double[] Values);

/// <param name="Notes">What the user should know of the files.</param>
internal sealed record Observations(IReadOnlyList<Observed> Series, IReadOnlyList<string> Notes)
{
    /// <summary>Writes them as one table in the form of stations.csv, with an empty cell where a gauge has no reading.</summary>
    public void Keep(ReportFiles files)
    {
        Directory.CreateDirectory(files.Folder);
        Disk.Replace(files.Observations, Write, sync: false);
    }

    void Write(TextWriter text)
    {
        text.Write($"time,{string.Join(',', Series.Select(series => CsvCell.Of(series.Gauge.Heading)))}\n");
        var next = new int[Series.Count];
        for (double time = Earliest(); double.IsFinite(time); time = Earliest())
        {
            text.Write(time);
            for (int k = 0; k < next.Length; k++)
            {
                text.Write(',');
                if (Due(k) == time) text.Write(Series[k].Values[next[k]++]);
            }
            text.Write('\n');
        }

        double Due(int k) => next[k] < Series[k].Times.Length ? Series[k].Times[next[k]] : double.PositiveInfinity;

        double Earliest() => Enumerable.Range(0, next.Length).Min(Due);
    }
}
