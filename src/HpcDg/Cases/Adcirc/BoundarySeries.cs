using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cases.Adcirc;

/// <summary>A fort.19 or fort.20: an interval, and then for each time from STATIM on a line for each node of some boundaries.</summary>
internal sealed class BoundarySeries
{
    /// <summary>In metres. Elevations along a boundary that differ by less are alike.</summary>
    const double Alike = 1e-4;

    readonly Dictionary<NodeString, List<double[]>> values;
    readonly List<double> times = [];
    readonly SourceLine where;
    readonly Omissions omissions;
    readonly bool fallsShort;

    public BoundarySeries(string path, NodeString[] lists, Fort15 run, Omissions omissions)
    {
        (where, this.omissions, values) = (new(path), omissions, lists.ToDictionary(list => list, _ => new List<double[]>()));
        FortranFile file = FortranFile.Open(path, "file of boundary values");
        double interval = file.Positive(file.Number("the time between values"), "the time between values");
        double start = run.StartDay * Fort15.Day, end = (run.StartDay + run.Days) * Fort15.Day;
        while (times.Count < 2 || (times[^1] < end && !file.AtEnd && lists.Any(list => list.Nodes.Count > 0)))
        {
            times.Add(start + times.Count * interval);
            foreach (NodeString list in lists) values[list].Add([.. list.Nodes.Select(_ => file.Number($"a value on {list.Name} at t = {times[^1]} s"))]);
        }
        fallsShort = times[^1] < end;
        if (fallsShort) omissions.Add(where, $"values after t = {times[^1]} s, where the file ends before the run. The last ones are held.");
    }

    /// <summary>Adds the sum along a boundary to the case's data, and returns its name.</summary>
    public string Total(NodeString list, double[] widths, CaseText text) => Add($"{list.Name}_flow", Sums(list, widths), text);

    /// <summary>Adds the mean along a boundary to the case's data, and returns its name.</summary>
    public string Mean(NodeString list, double[] widths, CaseText text)
    {
        if (values[list].Max(row => row.Max() - row.Min()) is > Alike and var spread)
            omissions.Add(where, $"differences of up to {spread:G3} m along '{list.Name}'. It has their mean at each time.");
        double length = widths.Sum();
        return Add($"{list.Name}_level", [.. Sums(list, widths).Select(sum => sum / length)], text);
    }

    double[] Sums(NodeString list, double[] widths) => [.. values[list].Select(row => row.Zip(widths, (value, width) => value * width).Sum())];

    string Add(string name, double[] series, CaseText text)
    {
        string file = text.AddTable(name, "t,value", times.Zip(series, (time, value) => $"{time},{value:G12}"));
        text.Set("data", name, $"{{ series = {file}{(fallsShort ? ", outside = \"nearest\"" : "")} }}", Path.GetFileName(where.File));
        return name;
    }
}
