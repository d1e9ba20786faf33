using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Draws each species' polynomial towards its element's mean, just far enough to be within its bounds (Zhang and Shu 2010) at the nodes,
/// at the points of the sources and at those of the field files. It needs no neighbour. In water, a departure is h (c - mean).
/// </summary>
internal sealed unsafe class Scaling(DgSolution solution, ElementContents contents, SpeciesBounds bounds)
{
    /// <summary>Any departure is too large where there is less water than this.</summary>
    const double Thinnest = 1e-100;

    readonly Workspace work = solution.Work;
    readonly PerOperator<(ILaneMap Map, int Points)[]> probes = new(solution.Space.Layout, op => [.. Probes(op)]);
    readonly Limits* spreads = solution.Space.Arena.Allocate<Limits>(contents.Species);
    readonly int species = contents.Species;
    readonly bool inWater = solution.Flow.Bed is not null;

    /// <summary>The current batch's departures from its means, as [node][species], each node followed in water by its height.</summary>
    public Lanes* Departures => work.Rates;

    public int Stride => inWater ? species + 1 : species;

    /// <summary>Makes a batch the current one.</summary>
    /// <param name="found">Its volumes and contents.</param>
    public void Load(Batch batch, Lanes* found)
    {
        Lanes* heights = contents.Heights(batch), state = solution.State.Of(batch) + contents.First;
        (nint nodes, nint stride, nint variables) = (batch.Operator.Nodes, Stride, work.Variables);
        Lanes mixed = nodes == 1 ? Lanes.AllBitsSet : contents.AreMixed(batch);
        for (int k = 0; k < species; k++)
        {
            Lanes mean = ElementContents.Concentration(found[1 + k], found[0]);
            for (nint n = 0; n < nodes; n++) Departures[n * stride + k] = Where(mixed, default, Fma(-mean, heights[n], state[n * variables + k]));
        }
        for (nint n = 0; n < nodes && inWater; n++) Departures[n * stride + species] = heights[n];
    }

    /// <summary>Writes the state from new means and the departures, which it scales if <paramref name="keepsBounds"/>.</summary>
    public void Store(Batch batch, Lanes* means, bool keepsBounds)
    {
        (nint nodes, nint stride, nint variables) = (batch.Operator.Nodes, Stride, work.Variables);
        new Span<Limits>(spreads, species).Clear();
        if (keepsBounds && nodes > 1)
        {
            Spread(Departures, batch.Operator.Nodes);
            foreach ((ILaneMap map, int points) in probes[batch])
            {
                map.Apply(Departures, work.Values, Stride, work.Scratch);
                Spread(work.Values, points);
            }
        }

        Lanes* state = solution.State.Of(batch) + contents.First, shares = work.Values;
        bounds.Allow(means, spreads, shares);
        for (int k = 0; k < species; k++)
        {
            // Rounding must not leave a value below zero.
            Lanes share = shares[k], floor = All(keepsBounds && bounds[k].Low >= 0 ? 0 : double.MinValue);
            for (nint n = 0; n < nodes; n++)
            {
                Lanes height = inWater ? Departures[n * stride + species] : Lanes.One, value = Fma(share, Departures[n * stride + k], means[k] * height);
                state[n * variables + k] = IfPositive(-height, value, IfPositive(floor - value, floor, value));
            }
        }
    }

    static IEnumerable<(ILaneMap, int)> Probes(ElementOperator op)
    {
        if (op.Degree < 2) yield break;
        if (!op.IsCollocated) yield return (op.Interpolation, op.Points);

        // Up to degree 2, the nodes are equally spaced themselves.
        if (op.Degree == 2) yield break;
        double[] even = [.. Enumerable.Range(0, op.Degree + 1).Select(k => 2.0 * k / op.Degree - 1)];
        ILaneMap map = op.Shape switch
        {
            Shape.Quad => new TensorMatrix(op.Element.Line.Interpolation(even), op.Element.Line.Interpolation(even)),
            Shape.Interval => new LaneMatrix(op.Element.Interpolation([.. even.Select(r => new ReferencePoint(r, 0))])),
            _ => new LaneMatrix(op.Element.Interpolation([.. even.SelectMany((s, j) => even[..^j].Select(r => new ReferencePoint(r, s)))])),
        };
        yield return (map, op.Nodes);
    }

    void Spread(Lanes* departures, int points)
    {
        nint stride = Stride;
        Lanes* dilutions = work.Scratch;
        for (nint p = 0; p < points && inWater; p++) dilutions[p] = Lanes.One / Max(departures[p * stride + species], All(Thinnest));
        for (int k = 0; k < species; k++)
        {
            Limits spread = spreads[k];
            for (nint p = 0; p < points; p++) spread = spread.With(inWater ? departures[p * stride + k] * dilutions[p] : departures[p * stride + k]);
            spreads[k] = spread;
        }
    }
}
