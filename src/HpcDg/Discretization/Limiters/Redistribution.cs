using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Cuts the means back to their bounds, and shares what it has cut among all elements by their distance from the nearer bound. After
/// flux correction only traces are left for it. It needs no fluxes, and so also serves the steps that are too long for upwinding.
/// </summary>
internal sealed unsafe class Redistribution(DgSpace space, SpeciesBounds bounds, int species)
{
    /// <summary>A mean may pass its bound by this share, or a plateau would lose its rounding errors on one side.</summary>
    const double Slack = 1e-14;

    /// <summary>For each species, what has been cut and the room for it.</summary>
    readonly ExactSum[] sums = [.. Enumerable.Range(0, 2 * species).Select(_ => new ExactSum())];

    readonly long[] message = new long[2 * species * ExactSum.Words];
    readonly double[] totals = new double[2 * species];

    /// <summary>Collective. From the volumes and contents, which are used up, to the mean concentrations.</summary>
    /// <param name="made">Takes what a bound has held back of a source or a sink.</param>
    public void Apply(Field contents, Field means, Tally? made)
    {
        if (bounds.Pool is { } pool && made is not null)
        {
            for (int row = 0; row < space.Batches.Length; row++) pool.Settle(bounds, *contents.Row(row), contents.Row(row) + 1, made.Row(row));
        }
        foreach (ExactSum sum in sums) sum.Clear();
        for (int k = 0; k < species; k++) Cut(k, contents, made);
        ExactSum.Total(space.Ranks, sums, message, totals);
        for (int k = 0; k < species; k++)
        {
            Limits limits = Limits.Of(bounds[k]);
            double share = totals[2 * k + 1] > 0 && double.IsFinite(totals[2 * k]) ? Math.Clamp(totals[2 * k] / totals[2 * k + 1], -1, 1) : 0;
            foreach (Batch batch in space.Batches)
            {
                Lanes volume = contents.Row(batch.Index)[0], content = contents.Row(batch.Index)[1 + k];
                means.Row(batch.Index)[k] = IfPositive(Abs(volume), (content + share * limits.Times(volume).Room(content)) / volume, limits.Clamp(default));
            }
        }
    }

    static void Add(ExactSum sum, Batch batch, Lanes values)
    {
        if (values != Lanes.Zero) sum.Add(values, batch.Count);
    }

    void Cut(int k, Field contents, Tally? made)
    {
        (Interval range, Interval reach, Limits strict) = (bounds[k], bounds.Reach(k), Limits.Of(bounds[k]));
        var loose = new Limits(strict.Low - Slack * Abs(strict.Low), strict.High + Slack * Abs(strict.High));
        Lanes holdsSink = All(range.Low > reach.Low ? 1 : 0), holdsSource = All(range.High < reach.High ? 1 : 0);
        foreach (Batch batch in space.Batches)
        {
            Lanes* row = contents.Row(batch.Index);
            Lanes kept = loose.Times(row[0]).Clamp(row[1 + k]), cut = row[1 + k] - kept, held = cut * IfPositive(cut, holdsSource, holdsSink);
            row[1 + k] = kept;
            if (made is not null && held != Lanes.Zero) made.Row(batch.Index)[k] -= held;
            Add(sums[2 * k], batch, cut - held);
            Add(sums[2 * k + 1], batch, strict.Times(row[0]).Room(kept));
        }
    }
}
