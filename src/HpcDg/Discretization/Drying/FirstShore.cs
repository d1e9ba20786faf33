using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>Gives the elements that start partly dry the water that their formulas put above the bed, however far below it they put the rest.</summary>
internal static unsafe class FirstShore
{
    /// <summary>Formulas are sampled this share of the way to the centre, so that a dam along a face belongs to neither side.</summary>
    const double Nudge = 1e-9;

    /// <summary>A surface within this share of the depth from the bed is meant to lie on it.</summary>
    const double Rounding = 1e-13;

    /// <summary>Collective. Mends a projected state, and returns whether any point of it is dry.</summary>
    /// <param name="formulas">The fields, and then the depth.</param>
    public static bool Lay(Field state, IReadOnlyList<Expr> formulas, double time, Wetness wetness, DgSpace space)
    {
        (Soundings soundings, int variables) = (wetness.Soundings, state.Variables);
        (var function, var settling) = (new PlaceFunction(formulas, time), new Settling(wetness, space, variables));
        var points = new PerOperator<ReferencePoint[]>(space.Layout, op => [.. soundings.RuleOf(space.Batches.First(b => b.Operator == op)).Points.Select(
            p => new ReferencePoint(p.R + Nudge * (op.Shape.Centre.R - p.R), p.S + Nudge * (op.Shape.Centre.S - p.S)))]);
        Lanes* values = soundings.NewBlock(formulas.Count), places = soundings.NewBlock(Geometry.PlaceNames.Count);
        Lanes* contents = space.Arena.Allocate<Lanes>(variables);

        Span<long> isDry = [0];
        foreach (Batch batch in space.Batches)
        {
            Lanes* nodal = state.Of(batch);
            Lanes inDoubt = wetness.InDoubt(batch, nodal);
            if (!Any(inDoubt)) continue;
            soundings.Load(batch);
            function.Evaluate(space.Geometry, batch, points[batch], values, places);
            soundings.HideUnused(values, formulas.Count);
            settling.Apply(batch, nodal, wetness.Survey(batch, nodal), inDoubt & Gather(values, variables, wetness, contents), contents);
            if (Any(wetness.Of(batch, nodal).Shore)) isDry[0] = 1;
        }
        space.Ranks.Reduce(isDry, Reduction.Max);
        return isDry[0] > 0;
    }

    /// <summary>Sums the contents, and returns the lanes that have a dry point.</summary>
    static Lanes Gather(Lanes* values, int variables, Wetness wetness, Lanes* contents)
    {
        (Soundings soundings, Lanes sloping, Lanes exposed) = (wetness.Soundings, default, default);
        int count = soundings.Rule.Points.Length;
        for (int p = 0; p < count; p++) sloping |= ~Vector512.Equals(values[p * (variables + 1)], values[0]);

        new Span<Lanes>(contents, variables).Clear();
        for (int p = 0; p < count; p++, values += variables + 1)
        {
            // A surface that follows the bed's formula must leave no water where the bed's polynomial dips below it.
            Lanes onBed = sloping & Vector512.LessThanOrEqual(Abs(values[0] + values[variables]), Rounding * Abs(values[variables]));
            Lanes height = Vector512.AndNot(values[0] + soundings.Depths[p], onBed);
            exposed |= Vector512.LessThanOrEqual(height, All(wetness.Scales.MinDepth));
            if (p >= soundings.Rule.Weighted) continue;
            Lanes volume = soundings.Weights[p] * IfPositive(-height, default, height);
            contents[0] += volume;
            for (int v = 1; v < variables; v++) contents[v] += IfPositive(volume, volume * values[v], default);
        }
        return exposed;
    }
}
