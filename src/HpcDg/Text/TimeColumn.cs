using System.Text.RegularExpressions;
using HpcDg.Messages;

namespace HpcDg.Text;

/// <summary>Reads a table's first key as the run's time. Its cells are all numbers or all dates, and rise.</summary>
internal sealed partial class TimeColumn
{
    public static readonly string[] Names = ["time", "seconds", "datetime", "timestamp", "date", "t"];

    static readonly Dictionary<string, double> SecondsIn = new (string Names, double Seconds)[]
    {
        ("ms", 0.001), ("min mins minute minutes", 60), ("h hr hrs hour hours", 3600), ("d day days", 86400), ("yr year years", 31557600),
    }.SelectMany(unit => unit.Names.Split(' ').Select(name => (name, unit.Seconds))).ToDictionary();

    readonly TextTable table;
    readonly DateTime? epoch;
    readonly Heading heading;
    readonly string? unitKey;
    readonly int place;
    readonly bool hasUnit, isLocal;
    double unit, origin, before = double.NaN;
    string written = "";
    bool hasDates;

    /// <param name="epoch">The date at t = 0. A case that has one counts in seconds.</param>
    /// <param name="unit">What one of the file's times is in the run's, if the case says.</param>
    /// <param name="unitKey">The key by which it may.</param>
    public TimeColumn(TextTable table, DateTime? epoch, double? unit = null, string? unitKey = null)
    {
        (this.table, this.epoch, this.unit, this.unitKey, hasUnit, place) = (table, epoch, unit ?? 1, unitKey, unit is not null, table.Layout.Places[0]);
        heading = new($"{table.Layout.Headings.ElementAtOrDefault(place)?.Text} {table.Layout.Units.ElementAtOrDefault(place)?.Text}".Trim());
        isLocal = LocalZone().IsMatch(heading.Text);
    }

    /// <summary>Gauges have marks for a missing reading that would be plausible as a depth.</summary>
    public double Reading(int column) => table.Value(column) is var value && value is -999 or -999.9 or -999.99 or -99.99 or -9999.9 ? double.NaN : value;

    /// <summary>The time of the table's present row.</summary>
    public double Read()
    {
        ReadOnlySpan<char> cell = table.Cell(place);
        bool isDate = Timestamp.Resembles(cell);
        if (double.IsNaN(before)) Start(isDate);
        double time = isDate ? Date(cell) : origin + unit * table.Number(0, $"a finite number, or a date such as {Timestamp.Example}");
        if (isDate != hasDates) throw table.Error(0, hasDates ? "a date, as it is above" : "a number, as it is above");
        if (!double.IsFinite(time)) throw table.Error(0, "smaller");
        if (time <= before)
        {
            string advice = time == before ? "Remove one of the two rows." : "Sort the rows.";
            throw new InputException(table.Where, $"t = {cell} follows {written}, but must rise from row to row. {advice}");
        }
        written = cell.ToString();
        return before = time;
    }

    void Start(bool isDate)
    {
        SourceLine header = table.Layout.Where;
        hasDates = isDate;
        if (isDate && hasUnit) throw new InputException(table.Where, $"the times are dates, which have no unit. Remove {unitKey}.");
        if (isDate) return;
        if (heading.Words is ["date" or "datetime", ..]) throw table.Error(0, $"a date such as {Timestamp.Example} under {Excerpt.Of(heading.Text)}");
        if (epoch is not null && Since().Match(heading.Text) is { Success: true } since)
            origin = (Timestamp.Parse(since.Groups[1].ValueSpan.Trim(), header) - epoch.Value).TotalSeconds;
        if (hasUnit || heading.Words.FirstOrDefault(SecondsIn.ContainsKey) is not { } word) return;
        string advice = unitKey is null ? "Give the case a time.start_date if it is in seconds, or else take the unit out of the heading."
            : $"Give {unitKey} = {SecondsIn[word]} for a run in seconds.";
        unit = epoch is not null ? SecondsIn[word] : throw new InputException(header, $"the times are in '{word}'. {advice}");
    }

    double Date(ReadOnlySpan<char> cell)
    {
        double time = Timestamp.Seconds(cell, epoch, table.Where);
        ReadOnlySpan<char> beside = table.Cell(place + 1);
        return !(isLocal || (beside.Length is 3 or 4 && LocalZone().IsMatch(beside))) || Timestamp.HasZone(cell) ? time : throw new InputException(
            table.Where, $"the dates are in a local time, by {Excerpt.Of(isLocal ? heading.Text : $"{beside}")}. Give them in UTC, or each with its offset, "
            + $"as in {Timestamp.Example}-05:00.");
    }

    [GeneratedRegex(@"since[\s_]+([0-9][^)\]]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Since();

    [GeneratedRegex(
        @"(?<!\p{L})(?:(?:local|(?:[lecmpahn]|ak|nz|a[ecw])[sd]t|[ce]es?t|[bijk]st|mes?z)(?!\p{L})|(?:utc|gmt) ?[-+] ?[0:]*[1-9])", RegexOptions.IgnoreCase)]
    private static partial Regex LocalZone();
}
