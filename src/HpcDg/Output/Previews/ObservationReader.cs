using System.Text.RegularExpressions;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Output.Previews;

/// <summary>Reads tables of observations, and finds the gauge that each column means.</summary>
internal sealed partial class ObservationReader(IReadOnlyList<Gauge> gauges, RunOutline run)
{
    const int MostNamed = 5;

    readonly List<Observed> series = [];
    readonly List<string> notes = [];
    readonly HashSet<Gauge> taken = [];
    readonly ILookup<string, Gauge> byHeading = gauges.ToLookup(gauge => gauge.Heading, StringComparer.OrdinalIgnoreCase);

    public Observations Result => new(series, notes);

    /// <param name="station">If the file is one station's, whose columns then need only name their fields.</param>
    public void Read(string path, SourceLine? namedAt = null, string? station = null)
    {
        if (gauges.Count == 0) throw new InputException(namedAt ?? new(path), "there is no station to compare observations with. Add output.stations.");
        bool isOwn = station is not null;
        station ??= gauges[0].Station == gauges[^1].Station ? gauges[0].Station : null;

        // A file that is given for one station, and has one column, may call it anything.
        List<string> others = [];
        TimeTable table = TimeTable.Read(path, "table of observations", run.Epoch, namedAt, heading => IsKnown(heading, station, others));
        if (table.Names.Length == 0 && isOwn && others is [_]) (table, others) = (TimeTable.Read(path, "table of observations", run.Epoch, namedAt), []);
        if (table.Names.Length == 0) throw new InputException(table.Header, $"no column names a station of the case. {Hint(others)}");
        if (others.Count > 0) notes.Add($"{table.Header}: left out, because no station has such a column: {Listed(others)}. {Hint(others)}");

        foreach ((string heading, double[] column) in table.Names.Zip(table.Columns))
        {
            Gauge gauge = Only(Matches(heading, station) is { Length: > 0 } found ? found : Matches(station!, null), heading, table.Header);
            int[] rows = [.. Enumerable.Range(0, column.Length).Where(row => double.IsFinite(column[row]))];
            series.Add(new(gauge, Array.ConvertAll(rows, row => table.Times[row]), Array.ConvertAll(rows, row => column[row])));
        }
        if (!table.Times.Any(time => time >= run.Start && time <= run.End))
        {
            notes.Add($"{path}: no observation falls within the run, which is from t = {Timestamp.Describe(run.Start, run.Epoch)} "
                + $"to {Timestamp.Describe(run.End, run.Epoch)}.");
        }
    }

    bool IsKnown(string heading, string? station, List<string> others)
    {
        bool isKnown = Matches(heading, station).Length > 0;
        if (!isKnown && heading.Length > 0 && !others.Contains(heading)) others.Add(heading);
        return isKnown;
    }

    /// <summary>Letter case counts only where it tells two gauges apart. A heading may have a unit, or the apostrophe of stations.csv.</summary>
    Gauge[] Matches(string heading, string? station)
    {
        string? usual = run.HasWater ? "eta" : run.Fields is [var only] ? only : null;
        foreach (string name in (string[])[heading, heading.TrimStart('\''), Unit().Replace(heading.TrimStart('\''), "")])
        {
            foreach (string full in (string[])[name, $"{name}.{usual}", $"{station}.{name}"])
            {
                if (byHeading[full].Where(gauge => station is null || gauge.Station == station).ToArray() is not { Length: > 0 } found) continue;
                return Array.FindAll(found, gauge => gauge.Heading == full) is { Length: 1 } exact ? exact : found;
            }
        }
        return [];
    }

    Gauge Only(Gauge[] found, string heading, SourceLine where)
    {
        string column = $"the column {Excerpt.Of(heading)}";
        if (found is not [var gauge])
        {
            throw new InputException(where, found.Length == 0
                ? $"{column} must be named for its field: {Listed(run.Fields)}."
                : $"{column} could be any of {Listed([.. found.Select(one => one.Heading)])}. Use the letter case of one.");
        }
        if (!taken.Add(gauge)) throw new InputException(where, $"{column} is the second for {Excerpt.Of(gauge.Heading)}. Remove one.");
        Match unit = Unit().Match(heading);
        bool isOtherUnit = NotMetres().IsMatch(unit.Groups[1].Value) && !gauge.Station.EndsWith(unit.Value, StringComparison.OrdinalIgnoreCase);
        if (isOtherUnit && run.HasWater && gauge.Field is "eta" or "u" or "v")
            throw new InputException(where, $"{column} is not in {(gauge.Field == "eta" ? "m" : "m/s")}, as the results are. Convert it.");
        return gauge;
    }

    string Hint(List<string> others) => others is [var first, ..]
        ? $"For {Excerpt.Of(first)}: {Spelling.Suggest(first, gauges.Select(gauge => first.Contains('.') ? gauge.Heading : gauge.Station))}"
        : "Name each column <station>.<field>.";

    static string Listed(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MostNamed).Select(name => Excerpt.Of(name))) + (names.Count > MostNamed ? ", ..." : "");

    [GeneratedRegex(@"\s*[(\[]([^()\[\]]*)[)\]]$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"^\s*(?:[cmdk]m|ft|f[eo][eo]t|in|inch(?:es)?|kn|kts?|knots?|mph|(?:centi|milli)met(?:er|re)s?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex NotMetres();
}
