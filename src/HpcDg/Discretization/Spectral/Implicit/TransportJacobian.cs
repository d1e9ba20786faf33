using HpcDg.Algebra;
using HpcDg.Discretization.Spectral.Transport;
using HpcDg.Discretization.Stages;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Implicit;

/// <summary>
/// The matrix of one species' advection and diffusion. It is probed from the elements' own terms, so no flux is written twice: they are
/// linear, and a probe is so large that the boundary values are lost in its rounding.
/// </summary>
internal sealed unsafe class TransportJacobian(SpectralSpace space, NodePattern pattern, TransportTerms transport, Terms terms, int variable)
{
    static readonly double Probe = Math.ScaleB(1, 300);

    readonly Lanes* unit = space.NewBlock(1);

    /// <summary>Nodes that no node feels two of, and so are probed at once: in three dimensions, those on one diagonal.</summary>
    readonly int[][] colours = [.. Enumerable.Range(0, space.Element.Nodes).GroupBy(node => Colour(space.Element, node)).Select(nodes => nodes.ToArray())];

    double? foundAt;

    /// <summary>In the order of the pattern's entries.</summary>
    public double[] Values { get; private set; } = [];

    /// <summary>Collective.</summary>
    public void Renew(double time)
    {
        if (foundAt is not null && (time == foundAt || transport.IsSteady(terms))) return;
        BlockMatrix model = pattern.Model!;
        if (foundAt is null) Values = new double[model.Local.First[^1]];
        Array.Clear(Values);
        transport.SetTime(time);
        foundAt = time;

        List<Share>[] theirs = pattern.ForEachRank<Share>();
        foreach (ElementBatch batch in space.Batches)
        {
            CarryingFlow? flow = transport.Load(batch, terms, weight: 0);
            foreach (int[] colour in colours)
            {
                foreach (int node in colour) unit[node] = All(Probe);
                Lanes* response = transport.Apply(batch, variable, unit, flow, terms);
                foreach (int node in colour)
                {
                    AddColumn(batch, node, response, theirs);
                    unit[node] = Lanes.Zero;
                }
            }
        }
        foreach (Share share in space.Ranks.Exchange<Share>(theirs).SelectMany(list => list))
            Values[model.Entry(pattern.RowsLent[share.Row], share.Column)] += share.Value;
    }

    static (int, int) Colour(TensorElement element, int node)
    {
        int Lead(int axis) => (element.Index(node, axis) - element.Index(node, 0) + element.Degree + 1) % (element.Degree + 1);
        return element.Dimension == 3 ? (Lead(1), Lead(2)) : (node, 0);
    }

    void AddColumn(ElementBatch batch, int probed, Lanes* response, List<Share>[] theirs)
    {
        int* slots = space.Layout.Slots(batch);
        for (int lane = 0; lane < batch.Elements.Length; lane++)
        {
            long column = pattern.Id(slots[probed * Width + lane]).Number;
            foreach (int node in pattern.Stencils[probed])
            {
                (int slot, double value) = (slots[node * Width + lane], Lane(response + node, lane) / Probe);
                if (pattern.RowOf(slot) is { } row) Values[pattern.Model!.Entry(row, column)] += value;
                else theirs[pattern.Id(slot).Rank].Add(new(pattern.Id(slot).Number, column, value));
            }
        }
    }

    readonly record struct Share(long Row, long Column, double Value);
}
