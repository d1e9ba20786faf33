using HpcDg.Algebra;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Implicit;

/// <summary>
/// The rows of a matrix, one for each node that this rank owns, and the nodes that each feels. In a box those are only the nodes in line
/// with it, so that a row has about (dimension x degree) entries, and not all of the element's.
/// </summary>
internal sealed class NodePattern
{
    const int Borrowed = -1;

    /// <summary>By dimension, the values of a matrix whose exact factors take some seconds.</summary>
    static readonly double[] MostToFactorise = [1e7, 2e6, 1e5];

    readonly SpectralSpace space;
    readonly int[] rowOfSlot;
    readonly BlockId[][] columns;

    /// <summary>Collective.</summary>
    public NodePattern(SpectralSpace space)
    {
        (this.space, TensorElement element) = (space, space.Element);
        IEnumerable<int> InLine(int node) =>
            from axis in Enumerable.Range(0, element.Dimension)
            from k in Enumerable.Range(0, element.Degree + 1)
            select node + (k - element.Index(node, axis)) * element.Stride(axis);
        int[] all = [.. Enumerable.Range(0, element.Nodes)];
        Stencils = [.. all.Select(node => space.HasBoxesOnly ? [.. InLine(node).Distinct()] : all)];

        Slots = [.. space.LanesOwned.SelectMany((lanes, row) => Enumerable.Range(row * Width, lanes))];
        rowOfSlot = [.. Enumerable.Repeat(Borrowed, space.Rows * Width)];
        foreach ((int row, int slot) in Slots.Index()) rowOfSlot[slot] = row;
        RowsLent = Slots.Index().Where(own => own.Item >= space.Layout.PrivateRows * Width).ToDictionary(own => Id(own.Item).Number, own => own.Index);

        columns = [.. Slots.Select(_ => (BlockId[])[])];
        List<(long Row, BlockId Column)>[] theirs = ForEachRank<(long, BlockId)>();
        for (int own = 0; own < space.Mesh.Count; own++)
        {
            BlockId[] ids = [.. all.Select(node => Id(space.Slot(own, node)))];
            foreach (int node in all)
            {
                BlockId[] felt = Array.ConvertAll(Stencils[node], other => ids[other]);
                if (RowOf(space.Slot(own, node)) is { } row) columns[row] = columns[row].Length == 0 ? felt : [.. columns[row].Union(felt)];
                else theirs[ids[node].Rank].AddRange(felt.Select(column => (ids[node].Number, column)));
            }
        }
        foreach (IGrouping<int, BlockId> more in space.Ranks.Exchange<(long Row, BlockId Column)>(theirs).SelectMany(list => list)
            .GroupBy(entry => RowsLent[entry.Row], entry => entry.Column))
        {
            columns[more.Key] = [.. columns[more.Key].Union(more)];
        }
    }

    /// <summary>For each node of an element, those that it feels, which are also those that feel it.</summary>
    public int[][] Stencils { get; }

    /// <summary>Where each row's node is in a field.</summary>
    public int[] Slots { get; }

    /// <summary>The rows to which other ranks add, by their global numbers.</summary>
    public Dictionary<long, int> RowsLent { get; }

    /// <summary>The first matrix made. All have their entries in the same order.</summary>
    public BlockMatrix? Model { get; private set; }

    /// <summary>About how many entries a row has.</summary>
    public static double RowLength(SpectralSpace space) =>
        space.HasBoxesOnly ? space.Element.Dimension * (space.HighestDegree + 1) + 1 : Math.Pow(space.HighestDegree + 2, space.Element.Dimension);

    /// <summary>Null if another rank owns the node.</summary>
    public int? RowOf(int slot) => rowOfSlot[slot] == Borrowed ? null : rowOfSlot[slot];

    public BlockId Id(int slot) => new(space.Layout.FirstCopies[slot].Label, space.Layout.FirstCopies[slot].Rank);

    public List<T>[] ForEachRank<T>() => [.. Enumerable.Range(0, space.Ranks.Size).Select(_ => new List<T>())];

    /// <summary>Collective. Each row knows the vertices round its node, whose linear functions are the first coarse level of multigrid.</summary>
    public BlockMatrix NewMatrix(int variables)
    {
        TensorElement element = space.Element;
        Unknown[] unknowns = [.. Enumerable.Range(0, variables).Select(variable => new Unknown(variable, element.Degree))];
        (int[] Corners, double[] Hats)[] around = [.. Enumerable.Range(0, element.Nodes).Select(node =>
        {
            double On(int axis) => axis < element.Dimension ? element.Line.Nodes.Points[element.Index(node, axis)] : 0;
            double Hat(int corner) => element.Shape.CornerWeight(corner, new(On(0), On(1), On(2)));
            int[] corners = [.. Enumerable.Range(0, element.Shape.Corners).Where(corner => Hat(corner) != 0)];
            return (corners, corners.SelectMany(corner => Enumerable.Repeat(Hat(corner), variables)).ToArray());
        })];
        var matrix = new BlockMatrix(space.Ranks, [.. Slots.Select((slot, row) =>
        {
            (int own, int node) = Math.DivRem(space.Layout.FirstCopies[slot].Index, element.Nodes);
            return new BlockRow(Id(slot).Number, unknowns, columns[row])
            {
                Vertices = Array.ConvertAll(around[node].Corners, corner => space.Mesh.VertexNumber(own, corner)),
                Hats = around[node].Hats,
            };
        })])
        {
            IsNodal = true,
            IsCheapToFactorise = (double)space.GlobalNodes * variables * variables * RowLength(space) <= MostToFactorise[element.Dimension - 1],
        };
        Model ??= matrix;
        return matrix;
    }
}
