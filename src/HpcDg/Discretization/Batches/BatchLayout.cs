using System.Runtime.Intrinsics;
using HpcDg.Discretization.Elements;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>Up to eight elements of one shape and degree, one in each lane. Spare lanes repeat the last, so they hold sane numbers.</summary>
/// <param name="Index">Its place in the layout.</param>
/// <param name="Operator">The matrices of its shape and degree.</param>
/// <param name="Count">The lanes in use.</param>
/// <param name="FirstNode">Its first row in a <see cref="Field"/>.</param>
/// <param name="FirstPoint">Its first row in a table over the operators' points.</param>
internal sealed record Batch(int Index, ElementOperator Operator, int Count, int FirstNode, long FirstPoint);

/// <summary>One face of one element.</summary>
internal readonly record struct Side(int Element, int Face);

/// <summary>Sorts a rank's elements into batches: first the interior ones, then those that touch another rank, each by falling time level.</summary>
internal sealed class BatchLayout
{
    /// <summary>On one rank. It leaves room for ghosts and spare lanes in a 32-bit slot.</summary>
    public const int MostNodes = 1_000_000_000;

    readonly int[] elements, places;

    public BatchLayout(MeshPart mesh, int rank, Func<int, ElementOperator> operatorOf)
    {
        Mesh = mesh;
        List<(bool OnBorder, ElementOperator Operator, List<int> Elements, byte Level)> groups = [];
        Dictionary<(bool, ElementOperator, Cadence), List<int>> filling = [];
        ((bool, ElementOperator, Cadence) last, List<int>? group) = (default, null);
        for (int element = 0; element < mesh.Count; element++)
        {
            (bool OnBorder, ElementOperator Operator, Cadence Cadence) kind = (TouchesAnotherRank(element, rank), operatorOf(element), mesh.Cadence(element));
            if (kind != last) (last, group) = (kind, filling.GetValueOrDefault(kind));
            if (group is null or { Count: Width }) groups.Add((kind.OnBorder, kind.Operator, filling[kind] = group = new(Width), kind.Cadence.Level));
            group.Add(element);
        }

        (Batches, elements, places) = (new Batch[groups.Count], new int[groups.Count * Width], new int[mesh.Count]);
        InteriorBatches = groups.Count(one => !one.OnBorder);
        foreach ((int index, var (_, op, members, _)) in groups.OrderBy(one => one.OnBorder).ThenByDescending(one => one.Level).Index())
        {
            Batches[index] = new(index, op, members.Count, NodeRows, PointRows);
            (NodeRows, PointRows) = (NodeRows + op.Nodes, PointRows + op.Points);
            for (int lane = 0; lane < Width; lane++) elements[index * Width + lane] = members[Math.Min(lane, members.Count - 1)];
            for (int lane = 0; lane < members.Count; lane++) places[members[lane]] = index * Width + lane;
        }
        Operators = [.. filling.Keys.Select(kind => kind.Item2).Distinct()];
    }

    public MeshPart Mesh { get; }

    public Batch[] Batches { get; }

    public int InteriorBatches { get; }

    public IReadOnlyList<ElementOperator> Operators { get; }

    public int NodeRows { get; }

    public long PointRows { get; }

    public int Element(Batch batch, int lane) => elements[batch.Index * Width + lane];

    /// <summary>Those of the lanes in use.</summary>
    public ReadOnlySpan<int> Elements(Batch batch) => elements.AsSpan(batch.Index * Width, batch.Count);

    public Batch BatchOf(int element) => Batches[places[element] / Width];

    public int LaneOf(int element) => places[element] % Width;

    /// <summary>The lanes of its batch that hold an element: its own, and any spare ones that repeat it.</summary>
    public (int First, int Last) LaneRange(int element) => (LaneOf(element), LaneOf(element) == BatchOf(element).Count - 1 ? Width - 1 : LaneOf(element));

    /// <summary>The same as a mask.</summary>
    public Lanes LanesOf(int element) => Vector512.AndNot(FirstLanes(LaneRange(element).Last + 1), FirstLanes(LaneOf(element)));

    /// <summary>Where a node's values are in any <see cref="Field"/>.</summary>
    public int Slot(int element, int node) => checked((BatchOf(element).FirstNode + node) * Width + LaneOf(element));

    public int FaceSlot(Side side, int node) => Slot(side.Element, BatchOf(side.Element).Operator.Element.FaceNodes[side.Face][node]);

    bool TouchesAnotherRank(int element, int rank)
    {
        for (int face = 0; face < Mesh.Shape(element).Corners; face++)
        {
            if (Mesh.Across(element, face) is { IsBoundary: false } link && link.Rank != rank) return true;
        }
        return false;
    }
}
