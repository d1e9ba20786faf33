using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Stages;

/// <summary>How fast the state can change, per unit time: through the fluxes, and through the sources.</summary>
internal readonly record struct Rates(double Waves, double Sources);

/// <summary>An element of this rank in which a variable stopped being finite, or (<see cref="Dry"/>) the water ran out.</summary>
/// <param name="Order">Ranks the faults of all ranks: the earliest stage first, then the lowest element number.</param>
internal readonly record struct Fault(int Element, int Variable, long Order)
{
    public const int Dry = -1;

    /// <summary>The variable whose diffusivity is the water's viscosity.</summary>
    public const int Viscosity = -2;

    /// <summary>Whether it is the variable's diffusivity that is negative or not finite.</summary>
    public bool InDiffusivity { get; init; }
}

/// <summary>The largest of some values, one for each element, and the element that has it.</summary>
internal struct Peak
{
    public double Value { get; private set; }

    public int Element { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Raise(Lanes values, ReadOnlySpan<int> elements)
    {
        if (Vector512.GreaterThanAny(values, All(Value))) Search(values, elements);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    void Search(Lanes values, ReadOnlySpan<int> elements)
    {
        for (int lane = 0; lane < elements.Length; lane++)
        {
            // An infinite rate comes with a state that is about to fail, and is then reported as such.
            if (values[lane] > Value && double.IsFinite(values[lane])) (Value, Element) = (values[lane], elements[lane]);
        }
    }
}

/// <summary>What one rank notices while it computes: the fastest rates, and the first fault. Elements are those of the lanes in use.</summary>
internal sealed unsafe class Watch(MeshPart mesh, int variables)
{
    Peak waves, sources;
    int stage, batches;
    Lanes* each;

    public Peak Waves => waves;

    public Peak Sources => sources;

    public Fault? Fault { get; private set; }

    public void Reset()
    {
        (waves, sources, stage, Fault) = (default, default, 0, null);
        new Span<Lanes>(each, 2 * batches).Clear();
    }

    /// <summary>Asks for the rates of every element of so many batches, and not only the fastest.</summary>
    public void KeepEach(Arena arena, int batchCount)
    {
        batches = batchCount;
        each = arena.Allocate<Lanes>(2L * batches);
    }

    /// <summary>The rates of the waves, and then of the sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes* OfBatch(int index) => each + 2L * index;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int batch, Lanes waveRate, Lanes sourceRate)
    {
        Lanes* rates = OfBatch(batch);
        if (batch < batches) (rates[0], rates[1]) = (Max(waveRate, rates[0]), Max(sourceRate, rates[1]));
    }

    /// <summary>Collective.</summary>
    public Rates Fastest(Communicator ranks)
    {
        Span<double> rates = [waves.Value, sources.Value];
        ranks.Reduce(rates, Reduction.Max);
        return new(rates[0], rates[1]);
    }

    public void NextStage() => stage++;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Measure(ReadOnlySpan<int> elements, Lanes waveRate, Lanes sourceRate)
    {
        waves.Raise(waveRate, elements);
        sources.Raise(sourceRate, elements);
    }

    /// <summary>Looks for the elements of a batch in which something is wrong.</summary>
    public void Inspect(ReadOnlySpan<int> elements, Lanes* state, int nodes, Lanes shallowest)
    {
        for (int lane = 0; lane < elements.Length; lane++)
        {
            int element = elements[lane];
            long order = Order(element, half: 1);
            int? variable = shallowest[lane] <= 0 ? Stages.Fault.Dry : FirstNotFinite(state, nodes, lane);
            if (variable is not null && !(Fault?.Order <= order)) Fault = new(element, variable.Value, order);
        }
    }

    /// <summary>Notes the elements of a batch in whose lanes <paramref name="wrong"/> is not zero.</summary>
    public void InspectDiffusivity(ReadOnlySpan<int> elements, int variable, Lanes wrong)
    {
        if (wrong == Lanes.Zero) return;
        for (int lane = 0; lane < elements.Length; lane++)
        {
            int element = elements[lane];
            long order = Order(element, half: 0);
            if (wrong[lane] != 0 && !(Fault?.Order <= order)) Fault = new(element, variable, order) { InDiffusivity = true };
        }
    }

    /// <summary>A bad diffusivity comes in the first half of a stage, before the states that it spoils.</summary>
    long Order(int element, int half) => (2L * stage + half) * mesh.GlobalCount + mesh.Number(element);

    int? FirstNotFinite(Lanes* state, int nodes, int lane)
    {
        for (int v = 0; v < variables; v++)
        {
            for (int n = 0; n < nodes; n++)
            {
                if (!double.IsFinite(Lane(state + n * variables + v, lane))) return v;
            }
        }
        return null;
    }
}
