using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Values in time, or along a row of intervals.</summary>
internal sealed class Series : DataFile
{
    const int MostRows = 10_000_000;

    readonly string variable;
    readonly double? longestGap;
    readonly Polyline line;
    readonly List<int> lines = [];
    readonly List<double> bends = [];

    /// <summary>For each interval that stands for rows without a value, the first of them.</summary>
    readonly Dictionary<int, int> holes = [];

    /// <param name="variable">t or x.</param>
    /// <param name="unit">What one of the file's times is in the run's.</param>
    /// <param name="longestGap">The longest interval to interpolate across.</param>
    /// <param name="epoch">The date at t = 0, if the case has one.</param>
    public Series(DataRequest request, string variable, double? unit = null, double? longestGap = null, DateTime? epoch = null) : base(request)
    {
        (this.variable, this.longestGap) = (variable, longestGap);
        using TextFile file = request.Open();
        var table = new TextTable(file, [IsInTime ? TimeColumn.Names : [variable]]);
        int column = request.ValuePlace(table.Layout);
        TimeColumn? clock = IsInTime ? new(table, epoch, unit, $"{request.Key}.time_unit") : null;

        List<double> positions = [], values = [];
        for (double before = double.NegativeInfinity, position; table.Next(); before = position)
        {
            position = clock?.Read() ?? table.Number(0);
            if (position <= before) throw new InputException(table.Where, $"{variable} = {position} follows {before}, but must rise from row to row.");
            if (positions.Count == MostRows) throw new InputException(table.Where, $"the limit is {MostRows:N0} rows.");
            double value = clock?.Reading(column) ?? table.Value(column);
            if (double.IsNaN(value)) value = request.Default ?? double.NaN;
            if (double.IsNaN(value))
            {
                holes.TryAdd(positions.Count - 1, table.Where.Line);
                continue;
            }
            positions.Add(position);
            values.Add(value);
            lines.Add(table.Where.Line);
        }
        if (positions.Count < 2) throw new InputException(request.Whole, "at least two rows with a value are needed.");
        line = new(new([.. positions]), [.. values]);
        if (IsInTime) bends.AddRange(positions.Where((_, k) => line.BendsAt(k)));
    }

    public override Expr Value =>
        Within(Expr.Variable(variable), Knots[0] - Rounding(0), Knots[^1] + Rounding(Knots.Count - 2), Expr.Read(new(line), Expr.Variable(variable)));

    bool IsInTime => variable == PointFunction.Time;

    Knots Knots => line.Knots;

    public override void Fit(Ground ground, TimeSettings time)
    {
        Box box = ground.Extent;
        (double from, double to, string user) = IsInTime ? (time.Start, time.End, "the run") : (box.Left, box.Right, "the mesh");
        if (!Request.MayFallShort && from < Knots[0] - Rounding(0))
            throw Shortfall(Line(lines[0]), $"the values start at {variable} = {At(Knots[0])}, and {user} at {At(from)}.");
        if (!Request.MayFallShort && to > Knots[^1] + Rounding(Knots.Count - 2))
            throw Shortfall(Line(lines[^1]), $"the values end at {variable} = {At(Knots[^1])}, and {user} at {At(to)}.");

        for (int k = Knots.Interval(from); k < Knots.Count - 1 && Knots[k] < to && from < Knots[^1]; k++)
        {
            if (!(longestGap is { } longest ? Length(k) > longest + Rounding(k) : holes.ContainsKey(k) || (IsInTime && BreaksTheBeat(k)))) continue;
            throw new InputException(
                Line(holes.GetValueOrDefault(k, lines[k + 1])),
                $"there is a gap in the values from {variable} = {At(Knots[k])} to {At(Knots[k + 1])}. Fill it, or "
                + (IsInTime ? $"interpolate across it with {Request.Key}.max_gap = {Length(k)}." : $"give {Request.Key}.default."));
        }

        string At(double position) => Timestamp.Describe(position, IsInTime ? time.Epoch : null);
    }

    /// <summary>The first bend after one time and before another, or else the latter. A bend that nearly meets either is passed over.</summary>
    public double NextBend(double after, double before)
    {
        int found = bends.BinarySearch(after);
        for (int k = found < 0 ? ~found : found; k < bends.Count && bends[k] < before; k++)
        {
            int interval = Knots.Interval(bends[k]);
            double near = 1e-3 * Math.Min(Length(Math.Max(0, interval - 1)), Length(interval));
            if (bends[k] > after + near && bends[k] < before - near) return bends[k];
        }
        return before;
    }

    /// <summary>Whether this is an earlier series with rows added, which cannot have changed the past if that one covered its run.</summary>
    public bool Extends(string earlier) =>
        IsInTime && !Request.MayFallShort && int.TryParse(earlier.Split(' ')[0], out int rows) && rows > 0 && rows < Knots.Count && earlier == Describe(rows);

    public override string ToString() => Describe(Knots.Count);

    string Describe(int rows) => $"{rows} rows with the checksum {line.DigestOfFirst(rows):x16}";

    SourceLine Line(int number) => new(Request.Path, number);

    double Length(int interval) => Knots[interval + 1] - Knots[interval];

    double Rounding(int interval) => Coverage.Rounding(Knots, interval);

    /// <summary>A record kept at even intervals has lost rows where one is longer. A table of uneven intervals has no gaps.</summary>
    bool BreaksTheBeat(int interval)
    {
        const int Beats = 3;
        if (interval < Beats || interval + Beats > Knots.Count - 2) return false;
        double beat = Length(interval - 1);
        return Length(interval) > 1.9 * beat
            && Enumerable.Range(interval - Beats, 2 * Beats + 1).All(k => k == interval || Math.Abs(Length(k) - beat) < 0.01 * beat);
    }
}
