using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Remeshing;

/// <summary>
/// Estimates each element's error by the greatest jump of a field at the points of its faces, over that field's scale. A smooth field jumps by
/// about its error, which is of order size^(N + 1). A shoreline counts as an error of 1.
/// </summary>
/// <param name="gravity">Null without water.</param>
internal sealed unsafe class JumpIndicator(DgSolution solution, double? gravity)
{
    /// <summary>A field that varies by less than this share of its size is measured against that much, so that rounding refines nothing.</summary>
    const double Flat = 1e-6;

    /// <summary>Concentrations are compared where the water is this many times its least depth.</summary>
    const double ThinFactor = 100;

    readonly DgSpace space = solution.Space;
    readonly int variables = solution.Variables, firstSpecies = solution.Flow.Variables;
    readonly Halo.Exchange halo = solution.Space.Halo.For(solution.Space.Arena, solution.Variables);

    /// <summary>For each batch, the greatest jump of each variable and then the mask of the shoreline.</summary>
    readonly Field jumps = new(solution.Space.Arena, solution.Space.Batches.Length, solution.Variables + 1);

    /// <summary>The greatest of each field, of its negative, and last of the height of the water.</summary>
    readonly Lanes[] extremes = new Lanes[2 * solution.Variables + 1];

    /// <summary>Collective. The error of every element of the whole mesh.</summary>
    /// <param name="scales">The greatest range that each field has had, which this may widen.</param>
    /// <param name="watched">The fields that count.</param>
    public double[] Errors(double[] scales, IReadOnlyList<int> watched)
    {
        halo.Complete(solution.State);
        Array.Fill(extremes, All(double.MinValue));
        foreach (Batch batch in space.Batches) Measure(batch);
        Widen(scales);

        var errors = new double[space.Mesh.GlobalCount];
        foreach (Batch batch in space.Batches)
        {
            Lanes* jump = jumps.Row(batch.Index);
            Lanes error = jump[variables] & Lanes.One;
            for (int k = 0; k < watched.Count; k++) error = scales[watched[k]] > 0 ? Max(error, jump[watched[k]] / scales[watched[k]]) : error;
            for (int lane = 0; lane < batch.Count; lane++) errors[space.Mesh.Number(space.Layout.Element(batch, lane))] = error[lane];
        }
        space.Ranks.Merge(errors);
        return errors;
    }

    void Measure(Batch batch)
    {
        (BatchFaces faces, Workspace work, Field? bed) = (space.Faces.OfBatch[batch.Index], solution.Work, solution.Flow.Bed);
        Lanes* inner = work.Inner, outer = work.Outer, depths = work.Terms, beyond = depths + faces.Points, jump = jumps.Row(batch.Index);
        faces.Trace(solution.State, inner, outer, work.Scratch);
        if (bed is not null) faces.Trace(bed, depths, beyond, work.Scratch);
        new Span<Lanes>(jump, variables + 1).Clear();

        double least = solution.Flow.Wetness?.Scales.MinDepth ?? double.MinValue;
        if (solution.Flow.Wetness?.Of(batch, solution.State.Of(batch)) is { } exposure) jump[variables] = Vector512.AndNot(exposure.Shore, exposure.Dry);
        for (int p = 0; p < faces.Points; p++, inner += variables, outer += variables)
        {
            Lanes here = Lanes.One, there = Lanes.One, mixed = Lanes.AllBitsSet;
            if (bed is not null)
            {
                (here, there) = (depths[p] + inner[0], beyond[p] + outer[0]);
                Lanes isWet = Vector512.GreaterThan(here, All(least)), meetsWater = Vector512.GreaterThan(there, All(least));
                for (int v = 0; v < firstSpecies; v++) Note(v, inner[v], outer[v], isWet & meetsWater, jump);
                jump[variables] |= isWet ^ meetsWater;
                extremes[^1] = Max(extremes[^1], solution.CanDry ? here : depths[p]);
                mixed = Vector512.GreaterThan(Min(here, there), All(ThinFactor * Math.Max(least, 0)));
            }
            for (int v = firstSpecies; v < variables; v++) Note(v, inner[v] / here, outer[v] / there, mixed, jump);
        }
    }

    void Note(int v, Lanes inner, Lanes outer, Lanes counts, Lanes* jump)
    {
        jump[v] = Max(jump[v], counts & Abs(inner - outer));
        extremes[2 * v] = Where(counts, Max(extremes[2 * v], inner), extremes[2 * v]);
        extremes[2 * v + 1] = Where(counts, Max(extremes[2 * v + 1], -inner), extremes[2 * v + 1]);
    }

    /// <summary>The two discharges share a scale: the greatest of them, and at least that of a wave as high as the range of eta.</summary>
    void Widen(double[] scales)
    {
        var most = new double[extremes.Length];
        Array.Fill(most, double.MinValue);
        for (int i = 0; i < most.Length * Width; i++) most[i / Width] = Math.Max(most[i / Width], extremes[i / Width][i % Width]);
        space.Ranks.Reduce(most, Reduction.Max);
        for (int v = 0; v < variables; v++) scales[v] = Math.Max(scales[v], Math.Max(most[2 * v] + most[2 * v + 1], Flat * Size(v)));
        if (gravity is not { } g) return;
        scales[0] = Math.Max(scales[0], Flat * most[^1]);
        double wave = scales[0] * Math.Sqrt(g * Math.Max(0, most[^1]));
        scales[1] = scales[2] = Math.Max(Math.Max(Math.Max(scales[1], scales[2]), Math.Max(Size(1), Size(2))), wave);

        double Size(int v) => Math.Max(most[2 * v], most[2 * v + 1]);
    }
}
