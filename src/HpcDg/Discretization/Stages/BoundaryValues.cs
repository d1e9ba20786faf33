using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>The formulas of one boundary at its points: what the water's condition takes, and then each species' inflow.</summary>
internal sealed unsafe class BoundaryValues
{
    readonly TabulatedFunction function;
    readonly Dictionary<SideBatch, long> firstRows = [];

    /// <summary>Collective.</summary>
    public BoundaryValues(BoundaryCondition condition, SideBatch[] sides, DgSpace space, Workspace work)
    {
        (Type, FirstInflow) = (condition.Type, condition.Given.Count);
        Expr share = condition.Spread is { } spread ? Shared(spread, sides, space, work) : 1;
        IReadOnlyList<string> names = [.. Geometry.PlaceNames, .. condition.Data?.Names ?? []];
        Expr[] formulas = [.. condition.Given.Select(given => given * share), .. condition.Inflow];
        function = new(space.Arena, sides.Sum(set => (long)set.Points), new(formulas, names, []));

        Lanes* places = space.Arena.Allocate<Lanes>(names.Count * (space.HighestDegree + 1));
        long row = 0;
        foreach (SideBatch set in sides)
        {
            space.Geometry.Places(set, set.Rule.Points, places, names.Count);
            for (int p = 0; p < set.Points && condition.Data is not null; p++) LookUp(condition.Data, places + p * names.Count, Geometry.PlaceNames.Count);
            function.Tabulate(firstRows[set] = row, set.Points, places);
            row += set.Points;
        }
    }

    public BoundaryType Type { get; }

    public int FirstInflow { get; }

    /// <summary>The values at each point.</summary>
    public int Count => function.Outputs;

    public void SetTime(double time) => function.SetTime(time);

    public void Evaluate(SideBatch set, Lanes* values) => function.Evaluate(firstRows[set], set.Points, null, values);

    /// <summary>Writes the data at a place that starts with x and y, after its first <paramref name="names"/> values.</summary>
    public static void LookUp(IBoundaryData data, Lanes* place, int names)
    {
        var values = new double[data.Names.Count];
        for (int lane = 0; lane < Width; lane++)
        {
            data.At(Lane(place, lane), Lane(place + 1, lane), values);
            for (int k = 0; k < values.Length; k++) Lane(place + names + k, lane) = values[k];
        }
    }

    /// <summary>A boundary that starts wholly dry shares evenly.</summary>
    static Expr Shared(Expr spread, SideBatch[] sides, DgSpace space, Workspace work) =>
        Integral(spread, sides, space, work) is not 0 and var total ? spread / total : 1 / Integral(1, sides, space, work);

    static double Integral(Expr formula, SideBatch[] sides, DgSpace space, Workspace work)
    {
        var (function, sum) = (new PlaceFunction([formula], time: 0), new ExactSum());
        foreach (SideBatch set in sides)
        {
            space.Geometry.Places(set, set.Rule.Points, work.Room, Geometry.PlaceNames.Count);
            function.Evaluate(work.Room, set.Points, work.Values);
            Lanes integral = set.Geometry->HalfLength * set.Sum(work.Values, 1);
            for (int lane = 0; lane < set.Count; lane++) sum.Add(integral[lane]);
        }
        return ExactSum.Total(space.Ranks, sum)[0];
    }
}
