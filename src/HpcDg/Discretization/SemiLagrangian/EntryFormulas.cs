using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Some formulas of each boundary, at the very place and time at which a trajectory comes in.</summary>
internal sealed unsafe class EntryFormulas(IEnumerable<IEnumerable<Expr>> ofEachBoundary)
{
    /// <summary>Time differs from point to point, so it goes by a name that formulas do not treat as uniform.</summary>
    const string Moment = "t'";

    static readonly Dictionary<string, Expr> Renaming = new() { [PointFunction.Time] = Expr.Variable(Moment) };

    readonly PointFunction[] functions =
        [.. ofEachBoundary.Select(formulas => new PointFunction([.. formulas.Select(f => f.Substitute(Renaming))], [], [.. Geometry.PlaceNames, Moment]))];

    Lanes[] results = [];

    /// <summary>When the present step starts, and how long it is.</summary>
    public (double Start, double Length) Step { get; set; }

    public void Evaluate(in Entry entry, Span<double> values)
    {
        Vertex place = entry.Cell.Describe(entry.Place);
        Lanes* inputs = stackalloc Lanes[] { All(place.X), All(place.Y), All(place.Depth), All(Step.Start + entry.When * Step.Length) };
        if (results.Length < values.Length) results = new Lanes[values.Length];
        fixed (Lanes* outputs = results) functions[entry.Boundary].Evaluate(null, inputs, 1, outputs);
        for (int k = 0; k < values.Length; k++) values[k] = results[k][0];
    }
}
