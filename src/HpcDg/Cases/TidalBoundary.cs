using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Physics.Water;

namespace HpcDg.Cases;

/// <summary>A tide table along its boundary. The cosine and sine parts of each constituent vary linearly between the nodes.</summary>
internal sealed class TidalBoundary : IBoundaryData
{
    readonly TideTable table;
    readonly IReadOnlyList<BoundarySegment> segments;

    public TidalBoundary(TideTable table, string boundary, IReadOnlyList<BoundarySegment> segments)
    {
        (this.table, this.segments) = (table, segments);
        long[] missing = [.. segments.SelectMany(s => (long[])[s.From.Number, s.To.Number]).Distinct().Where(n => !table.Nodes.ContainsKey(n))];
        if (missing.Length > 0)
        {
            string others = missing.Length > 1 ? $", nor for {missing.Length - 1} more of its nodes" : "";
            throw new InputException(table.Where, $"no tide is given for node {missing.Min()} of boundary '{boundary}'{others}.");
        }
        // The space keeps these apart from any name that a user can write.
        Names = [.. Enumerable.Range(0, table.Constituents.Count).SelectMany(k => (string[])[$"cos {k}", $"sin {k}"])];
    }

    public IReadOnlyList<string> Names { get; }

    public Expr Elevation => table.Constituents.Index().Aggregate((Expr)0, (sum, term) =>
    {
        Expr angle = term.Item.Omega * Symbols.Time + term.Item.EquilibriumArgument;
        return sum + Expr.Variable(Names[2 * term.Index]) * Expr.Cos(angle) + Expr.Variable(Names[2 * term.Index + 1]) * Expr.Sin(angle);
    });

    /// <summary>Goes by place, not by node, so that it holds on a refined mesh too.</summary>
    public void At(double x, double y, Span<double> values)
    {
        BoundarySegment segment = segments.MinBy(candidate => Nearest(candidate, x, y).Distance);
        double share = Nearest(segment, x, y).Share;
        foreach ((int k, Constituent constituent) in table.Constituents.Index())
        {
            Harmonic from = table.Nodes[segment.From.Number][k], to = table.Nodes[segment.To.Number][k];
            double first = constituent.NodalFactor * (1 - share) * from.Amplitude, second = constituent.NodalFactor * share * to.Amplitude;
            values[2 * k] = first * Math.Cos(from.Phase) + second * Math.Cos(to.Phase);
            values[2 * k + 1] = first * Math.Sin(from.Phase) + second * Math.Sin(to.Phase);
        }
    }

    static (double Share, double Distance) Nearest(BoundarySegment segment, double x, double y)
    {
        double dx = segment.To.X - segment.From.X, dy = segment.To.Y - segment.From.Y, px = x - segment.From.X, py = y - segment.From.Y;
        double share = segment.From == segment.To ? 0 : Math.Clamp((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
        return (share, double.Hypot(px - share * dx, py - share * dy));
    }
}
