using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>
/// A solution as each element's means and the modes of what is left. The means hold all of its content, on any quad, so modes can come and go
/// freely. For a tracer in water the mean is a concentration c, and what is left is h c less that mean times h: a uniform tracer has no modes
/// on any bed. Nor has a level surface, since only differences are transformed.
/// </summary>
internal sealed unsafe class ModalState
{
    readonly DgSolution solution;
    readonly Workspace work;
    readonly PerOperator<ModeMaps> maps;
    readonly Field shares, modes, means;
    readonly int variables, firstCarried;

    public ModalState(DgSolution solution)
    {
        DgSpace space = solution.Space;
        (this.solution, work, variables, maps) = (solution, solution.Work, solution.Variables, new(space.Layout, ModeMaps.Of));
        (shares, modes, means) = (NodeWeights.Of(space, work), space.NewField(variables), new(space.Arena, space.Batches.Length, variables));
        firstCarried = solution.Flow.Bed is null ? variables : solution.Flow.Variables;
        foreach (Batch batch in space.Batches)
        {
            Lanes* weights = shares.Of(batch);
            Lanes area = default;
            for (int n = 0; n < batch.Operator.Nodes; n++) area += weights[n];
            for (int n = 0; n < batch.Operator.Nodes; n++) weights[n] /= area;
        }
    }

    public DgSolution Solution => solution;

    public ModeMaps Maps(Batch batch) => maps[batch];

    /// <summary>As [mode][variable].</summary>
    public Lanes* Modes(Batch batch) => modes.Of(batch);

    public Lanes* Means(Batch batch) => means.Row(batch.Index);

    /// <summary>The mean of one variable at the nodes. That of a constant is exact.</summary>
    public Lanes Mean(Batch batch, Lanes* nodal, int stride)
    {
        Lanes* weights = shares.Of(batch);
        Lanes sum = default;
        for (int n = 1, nodes = batch.Operator.Nodes; n < nodes; n++) sum = Fma(weights[n], nodal[n * stride] - *nodal, sum);
        return *nodal + sum;
    }

    /// <summary>The mean height of the water, as of the last <see cref="Analyse"/>; without water, 1.</summary>
    public Lanes Height(Batch batch) => solution.Flow.Bed is { } bed ? Mean(batch, bed.Of(batch), 1) + *Means(batch) : Lanes.One;

    /// <summary>Reads the present state.</summary>
    public void Analyse()
    {
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes* state = solution.State.Of(batch), mean = Means(batch), rest = work.Inner;
            for (int v = 0; v < variables; v++) mean[v] = Mean(batch, state + v, variables);
            Lanes height = Height(batch);
            for (int v = firstCarried; v < variables; v++) mean[v] = IfPositive(height, mean[v] / height, default);
            for (int n = 0, i = 0, nodes = batch.Operator.Nodes; n < nodes; n++)
            {
                for (int v = 0; v < variables; v++, i++) rest[i] = state[i] - (v < firstCarried ? mean[v] : mean[v] * HeightAt(batch, state, n));
            }
            maps[batch].ToModes.Apply(rest, Modes(batch), variables, work.Scratch);
        }
    }

    /// <summary>The modes of a small change of the state, the first included. For a tracer in water, they are h times those of its concentration.</summary>
    public void ModesOfChange(Batch batch, Lanes* change, Lanes* itsModes)
    {
        for (int n = 0; n < batch.Operator.Nodes; n++)
        {
            for (int v = firstCarried; v < variables; v++) change[n * variables + v] -= Means(batch)[v] * change[n * variables];
        }
        maps[batch].ToModes.Apply(change, itsModes, variables, work.Scratch);
    }

    /// <summary>
    /// Sets the state from another on the same elements, or from itself, that has been analysed. An element that keeps its degree and all of
    /// its modes keeps its bits, which is what a shore needs.
    /// </summary>
    /// <param name="kept">As [element][variable], the degree above which modes are dropped. Null to drop only those for which there is no room.</param>
    public void Take(ModalState source, byte[]? kept)
    {
        (BatchLayout layout, BatchLayout from) = (solution.Space.Layout, source.solution.Space.Layout);
        foreach (Batch batch in layout.Batches)
        {
            Lanes* gathered = work.Outer, mean = work.Values, made = work.Inner, state = solution.State.Of(batch);
            int count = batch.Operator.Nodes * variables, untouched = 0;
            new Span<Lanes>(gathered, count).Clear();
            for (int lane = 0; lane < Width; lane++)
            {
                int element = layout.Element(batch, lane);
                ReadOnlySpan<byte> limits = kept is null ? [] : kept.AsSpan(element * variables, variables);
                if (from.BatchOf(element).Operator == batch.Operator && !limits.ContainsAnyExcept((byte)batch.Operator.Degree)) untouched |= 1 << lane;
                else source.Gather(element, limits, maps[batch], (double*)gathered + lane, (double*)mean + lane);
            }
            if (untouched != (1 << Width) - 1) Synthesise(batch, gathered, mean, made);
            for (int lane = 0; lane < Width; lane++)
            {
                double* own = (untouched >> lane & 1) == 1 ? source.solution.State.At(from.Slot(layout.Element(batch, lane), 0)) : (double*)made + lane;
                for (int i = 0; i < count; i++) Lane(state + i, lane) = own[i * Width];
            }
        }
    }

    Lanes HeightAt(Batch batch, Lanes* state, int node) => solution.Flow.Bed!.Of(batch)[node] + state[node * variables];

    /// <summary>Writes an element's means and modes into one lane of a batch of another degree.</summary>
    void Gather(int element, ReadOnlySpan<byte> limits, ModeMaps target, double* itsModes, double* itsMeans)
    {
        (Batch batch, int lane) = (solution.Space.Layout.BatchOf(element), solution.Space.Layout.LaneOf(element));
        (int[] from, int[] to, int common) = (maps[batch].ByDegree, target.ByDegree, Math.Min(batch.Operator.Degree, target.Degree));
        Lanes* own = Modes(batch);
        for (int v = 0; v < variables; v++)
        {
            itsMeans[v * Width] = Lane(Means(batch) + v, lane);
            for (int k = 1, count = batch.Operator.Shape.Nodes(limits.IsEmpty ? common : Math.Min(common, limits[v])); k < count; k++)
                itsModes[(to[k] * variables + v) * Width] = Lane(own + from[k] * variables + v, lane);
        }
    }

    void Synthesise(Batch batch, Lanes* itsModes, Lanes* mean, Lanes* state)
    {
        maps[batch].FromModes.Apply(itsModes, state, variables, work.Scratch);
        for (int v = 0; v < variables; v++)
        {
            // On a quad that is no parallelogram, the modes have a content of their own.
            Lanes stray = Mean(batch, state + v, variables);
            for (int n = 0, i = v, nodes = batch.Operator.Nodes; n < nodes; n++, i += variables)
                state[i] = state[i] - stray + (v < firstCarried ? mean[v] : mean[v] * HeightAt(batch, state, n));
        }
    }
}
