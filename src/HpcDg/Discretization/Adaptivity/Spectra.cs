using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>
/// For each element, field and degree, the largest modal energy among the state and the changes that are foreseen for it, in the units that
/// users see (Tumolo, Bonaventura and Restelli; Bonaventura 2015). Elements that are not plainly wet have none.
/// </summary>
internal sealed unsafe class Spectra
{
    /// <summary>Above the degree of what is seen, the energy is taken to fall by this factor from one degree to the next.</summary>
    const double Decay = 1.0 / 16;

    /// <summary>Water is plainly wet only where it is this many times the least depth.</summary>
    const double LeastDepths = 4;

    readonly ModalState state;
    readonly DegreeTerms terms;
    readonly DgSpace space;
    readonly Field energies, water;
    readonly Lanes[] lows, highs;
    readonly Lanes* seen;
    readonly int variables, highest;
    readonly bool hasWater;

    public Spectra(ModalState state, DegreeTerms terms)
    {
        (this.state, this.terms, space, variables, highest) = (state, terms, state.Solution.Space, state.Solution.Variables, terms.Highest);
        (energies, water) = (new(space.Arena, (long)space.Batches.Length * variables, highest + 1), new(space.Arena, space.Batches.Length, 2));
        (lows, highs, hasWater) = (new Lanes[variables], new Lanes[variables], state.Solution.Flow.Bed is not null);
        seen = space.Arena.Allocate<Lanes>(highest + 1);
    }

    /// <summary>The least height of water at the nodes, or 0 where it is not plainly wet. Without water, 1.</summary>
    public Lanes Shallowest(Batch batch) => water.Row(batch.Index)[1];

    /// <summary>An element's mean of a field.</summary>
    public Lanes Centre(Batch batch, int field) => state.Means(batch)[field] * (hasWater && field is 1 or 2 ? PerHeight(batch) : Lanes.One);

    /// <summary>Begins afresh with the present state.</summary>
    public void Begin()
    {
        state.Analyse();
        Array.Fill(lows, All(double.MaxValue));
        Array.Fill(highs, All(double.MinValue));
        foreach (Batch batch in space.Batches)
        {
            new Span<Lanes>(Of(batch, 0), variables * (highest + 1)).Clear();
            (water.Row(batch.Index)[0], water.Row(batch.Index)[1]) = (Lanes.One / state.Height(batch), hasWater ? Sound(batch) : Lanes.One);
            for (int v = 0; v < variables; v++) Note(batch, v, state.Maps(batch), state.Modes(batch) + v, variables, Unit(batch, v));
        }
    }

    /// <summary>What turns a conserved variable into its field.</summary>
    public Lanes Unit(Batch batch, int field) => field > 0 ? PerHeight(batch) : Lanes.One;

    /// <summary>Takes in the modes, times a factor, of something that stands on top of an element's mean.</summary>
    public void Note(Batch batch, int field, ModeMaps maps, Lanes* modes, int stride, Lanes factor)
    {
        maps.Energies(modes, stride, seen);
        Lanes total = default;
        for (int degree = 0; degree <= maps.Degree; degree++) total += seen[degree] *= factor * factor;
        Lanes counts = IsFinite(total) & Vector512.GreaterThan(Shallowest(batch), Lanes.Zero), centre = Centre(batch, field), reach = Sqrt(3 * total);
        lows[field] = Where(counts, Min(lows[field], centre - reach), lows[field]);
        highs[field] = Where(counts, Max(highs[field], centre + reach), highs[field]);
        if (terms.Lag(field) > 0) seen[maps.Degree] = Max(seen[maps.Degree], Decay * seen[maps.Degree - 1]);
        Raise(batch, field, maps.Degree, counts);
    }

    /// <summary>An element of degree 0 has no slope but the step to a neighbour's mean.</summary>
    public void NoteStep(Batch batch, int field, Lanes step)
    {
        seen[1] = step * step / 12;
        Raise(batch, field, degree: 1, IsFinite(step) & Vector512.GreaterThan(Shallowest(batch), Lanes.Zero));
    }

    /// <summary>Collective. The least and the greatest value of each field, roughly. Both are zero if no element is wet.</summary>
    public (double Low, double High)[] Ranges()
    {
        double[] ends = [.. lows.Select(low => -low).Concat(highs).Select(lanes => Enumerable.Range(0, Width).Max(lane => lanes[lane]))];
        space.Ranks.Reduce(ends, Reduction.Max);
        return [.. ends[..variables].Zip(ends[variables..], (low, high) => -low <= high ? (-low, high) : (0, 0))];
    }

    /// <summary>One above the highest degree whose modes are larger than a threshold, so that the next to grow is seen; 0 if there is none.</summary>
    public Lanes Degree(Batch batch, int field, Lanes threshold)
    {
        Lanes* energy = Of(batch, field);
        Lanes wanted = default;
        for (int degree = 1; degree <= highest; degree++) wanted = IfPositive(Sqrt(energy[degree]) - threshold, All(degree + 1), wanted);
        return wanted;
    }

    Lanes* Of(Batch batch, int field) => energies.Row((long)batch.Index * variables + field);

    Lanes PerHeight(Batch batch) => water.Row(batch.Index)[0];

    void Raise(Batch batch, int field, int degree, Lanes counts)
    {
        Lanes* energy = Of(batch, field);
        for (int above = degree + 1; above <= highest; above++) seen[above] = Decay * seen[above - 1];
        for (int each = 1; each <= highest; each++) energy[each] = Max(energy[each], counts & seen[each]);
    }

    Lanes Sound(Batch batch)
    {
        Lanes* nodal = state.Solution.State.Of(batch), depth = state.Solution.Flow.Bed!.Of(batch);
        Lanes least = All(double.MaxValue);
        for (int n = 0; n < batch.Operator.Nodes; n++) least = Min(least, depth[n] + nodal[n * variables]);
        if (state.Solution.Flow.Wetness is not { } wetness) return Max(least, Lanes.Zero);
        return Vector512.AndNot(IfPositive(least - All(LeastDepths * wetness.Scales.MinDepth), least, default), wetness.Of(batch, nodal).Uneven);
    }
}
