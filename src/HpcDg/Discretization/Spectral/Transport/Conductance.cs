using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>What turns a gradient along the reference axes into a diffusive flux: the diffusivities, and the metric tensor times the weights.</summary>
internal sealed unsafe class Conductance
{
    const int None = -1;

    readonly SpectralSpace space;
    readonly Watch watch;
    readonly (int Flux, int Slope)[] pairs;
    readonly int[] kinds;
    readonly Field tensor;
    readonly TabulatedFunction formulas;
    readonly Lanes* diffusivities;

    public Conductance(Problem problem, SpectralSpace space, Watch watch)
    {
        (this.space, this.watch, TensorElement element) = (space, watch, space.Element);
        int[] diffusing = [.. problem.Diffusing];
        Expr[] distinct = [.. diffusing.Select(v => problem.Species[v].Diffusivity).Distinct()];
        kinds = [.. problem.Species.Select((species, v) => diffusing.Contains(v) ? Array.IndexOf(distinct, species.Diffusivity) : None)];
        IsSteady = !distinct.Any(formula => formula.VariesInTime);
        formulas = space.Tabulate(distinct, element.Rule.Inside);
        diffusivities = space.NewBlock(distinct.Length);

        IEnumerable<int> axes = Enumerable.Range(0, element.Dimension);
        pairs = [.. from a in axes from b in axes where a == b || !space.HasBoxesOnly select (a, b)];
        tensor = space.NewTable(pairs.Length);
        using var frames = new NativeArray<Frame>(element.Nodes);
        foreach (ElementBatch batch in space.Batches)
        {
            space.Geometry.Frames(batch, element.Rule, frames.Start);
            Lanes* entry = tensor.Row(batch.FirstRow);
            foreach ((int a, int b) in pairs)
            {
                for (int n = 0; n < element.Nodes; n++)
                    *entry++ = element.Rule.Weights[n] * frames.Start[n].Section(a).Dot(frames.Start[n].Section(b)) / frames.Start[n].Jacobian;
            }
        }
    }

    public bool IsSteady { get; }

    public bool Diffuses(int variable) => kinds[variable] != None;

    public void SetTime(double time) => formulas.SetTime(time);

    /// <summary>Makes a batch the current one.</summary>
    public void Load(ElementBatch batch) => formulas.Evaluate(batch.FirstRow, space.Element.Nodes, null, diffusivities);

    /// <summary>Multiplies the current batch's diffusivities by the height of the water at each node.</summary>
    public void Weigh(Lanes* heights)
    {
        for (int n = 0, kinds = formulas.Outputs; n < space.Element.Nodes; n++)
        {
            for (int i = n * kinds; i < (n + 1) * kinds; i++) diffusivities[i] *= heights[n];
        }
    }

    /// <summary>Looks in the current batch for a diffusivity that is negative or not finite.</summary>
    public void Inspect(ElementBatch batch)
    {
        for (int kind = 0; kind < formulas.Outputs; kind++)
        {
            Lanes wrong = Lanes.Zero;
            for (int i = kind; i < space.Element.Nodes * formulas.Outputs; i += formulas.Outputs)
                wrong |= ~(Vector512.GreaterThanOrEqual(diffusivities[i], Lanes.Zero) & Vector512.IsFinite(diffusivities[i]));
            watch.InspectDiffusivity(batch.Elements, Array.IndexOf(kinds, kind), wrong & Lanes.One);
        }
    }

    /// <summary>Writes the flux of one variable in the current batch. Both it and the gradient are [axis][node].</summary>
    public void Flux(ElementBatch batch, int variable, Lanes* gradient, Lanes* flux)
    {
        nint nodes = space.Element.Nodes, stride = formulas.Outputs;
        Lanes* entries = tensor.Row(batch.FirstRow), diffusivity = diffusivities + kinds[variable];
        int started = None;
        foreach ((int a, int b) in pairs)
        {
            Lanes* to = flux + a * nodes, slope = gradient + b * nodes;
            for (nint n = 0; n < nodes; n++) PrefetchAfter(entries + n, distance: 64);
            if (a != started) for (nint n = 0; n < nodes; n++) to[n] = -diffusivity[n * stride] * entries[n] * slope[n];
            else for (nint n = 0; n < nodes; n++) to[n] -= diffusivity[n * stride] * entries[n] * slope[n];
            entries += nodes;
            started = a;
        }
    }

    /// <summary>The diffusivity over the square of the half-width, summed over the axes: its extremes in the current batch.</summary>
    public (Lanes Least, Lanes Most) Speeds(ElementBatch batch)
    {
        (Lanes least, Lanes most, int nodes) = (All(kinds.Contains(None) ? 0 : double.MaxValue), Lanes.Zero, space.Element.Nodes);
        for (int n = 0; n < nodes; n++)
        {
            Lanes metric = Lanes.Zero;
            for (int k = 0; k < pairs.Length; k++) metric += Abs(tensor.Row(batch.FirstRow)[k * nodes + n]);
            metric /= space.MassOf(batch)[n];
            for (int i = n * formulas.Outputs; i < (n + 1) * formulas.Outputs; i++)
                (least, most) = (Min(least, metric * diffusivities[i]), Max(most, metric * diffusivities[i]));
        }
        return (least, most);
    }
}
