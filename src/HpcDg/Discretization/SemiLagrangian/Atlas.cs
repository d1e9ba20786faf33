using System.Numerics;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A cell that a walk has reached, and what turns a place at the start of the walk into one in that cell.</summary>
internal readonly record struct Spot(Cell Cell, Complex Offset);

/// <summary>
/// A rank's own cells, and those of other ranks that its work has reached, however far away. A cell is borrowed when it is first missed,
/// and is kept. So a trajectory is the same arithmetic on any number of ranks, and once a flow is known a step needs few messages.
/// </summary>
internal sealed class Atlas
{
    readonly BatchLayout layout;
    readonly Dictionary<long, Cell> known = [];
    readonly HashSet<long>[] wanted;
    readonly List<Cell>[] lent, borrowed;
    readonly Queue<int> waiting = [];
    int points;
    bool hasMissed;

    public Atlas(DgSpace space)
    {
        (layout, Ranks) = (space.Layout, space.Ranks);
        (wanted, lent, borrowed) = (ForEachRank<HashSet<long>>(), ForEachRank<List<Cell>>(), ForEachRank<List<Cell>>());
        Own = [.. Enumerable.Range(0, space.Mesh.Count).Select(element => Add(OutlineOf(element)))];
        OwnPoints = points;
    }

    public Communicator Ranks { get; }

    public Cell[] Own { get; }

    public int OwnPoints { get; }

    public bool Owns(Cell cell) => cell.Index < Own.Length;

    public Cell Of(Batch batch, int lane) => Own[layout.Element(batch, lane)];

    /// <summary>Null on a boundary, and where the neighbour has yet to be borrowed.</summary>
    public Cell? Across(Cell cell, int face)
    {
        if (cell.Neighbours[face] is { } neighbour) return neighbour;
        FaceLink link = cell.Edges[face].Link;
        if (link.IsBoundary) return null;
        if (known.TryGetValue(link.Element, out neighbour)) return cell.Neighbours[face] = neighbour;
        wanted[link.Rank].Add(link.Element);
        hasMissed = true;
        return null;
    }

    public Spot? Across(Spot spot, int face)
    {
        if (Across(spot.Cell, face) is not { } next) return null;
        ref Edge edge = ref spot.Cell.Edges[face];
        return new(next, spot.Offset + (next.Edges[edge.Link.Face].Middle - edge.Middle));
    }

    /// <summary>Collective. Does some tasks, and does again each that has missed a cell, until none has.</summary>
    /// <param name="share">Shares the fields that the tasks read.</param>
    public void Complete(int tasks, Action<int> attempt, Action share)
    {
        for (int task = 0; task < tasks; task++) waiting.Enqueue(task);
        for (; ; Borrow())
        {
            share();
            for (int left = waiting.Count; left > 0; left--)
            {
                (int task, hasMissed) = (waiting.Dequeue(), false);
                attempt(task);
                if (hasMissed) waiting.Enqueue(task);
            }
            if (Ranks.Max(waiting.Count) == 0) return;
        }
    }

    /// <summary>Collective. Fills the borrowed cells of some fields.</summary>
    public void Share<T>(params ReadOnlySpan<PointField<T>> fields) where T : unmanaged
    {
        if (Ranks.Size == 1) return;
        List<T>[] outgoing = ForEachRank<List<T>>();
        foreach (PointField<T> field in fields)
        {
            field.Grow(points);
            for (int rank = 0; rank < Ranks.Size; rank++)
            {
                foreach (Cell cell in lent[rank]) outgoing[rank].AddRange(field[cell]);
            }
        }
        foreach ((int rank, T[] incoming) in Ranks.Exchange<T>(outgoing).Index())
        {
            int taken = 0;
            foreach (PointField<T> field in fields)
            {
                foreach (Cell cell in borrowed[rank])
                {
                    incoming.AsSpan(taken, cell.Basis.Points).CopyTo(field[cell]);
                    taken += cell.Basis.Points;
                }
            }
        }
    }

    void Borrow()
    {
        Cell[][] asked = [.. Ranks.Exchange<long>([.. wanted.Select(numbers => numbers.ToArray())]).Select(list => Array.ConvertAll(list, n => known[n]))];
        Outline[][] answers = Ranks.Exchange<Outline>([.. asked.Select(cells => Array.ConvertAll(cells, cell => cell.Outline))]);
        for (int rank = 0; rank < Ranks.Size; rank++)
        {
            lent[rank].AddRange(asked[rank]);
            borrowed[rank].AddRange(answers[rank].Select(Add));
            wanted[rank].Clear();
        }
    }

    Cell Add(Outline outline)
    {
        var cell = new Cell(outline, known.Count, points);
        points += cell.Basis.Points;
        return known[outline.Number] = cell;
    }

    Outline OutlineOf(int element)
    {
        MeshPart mesh = layout.Mesh;
        var outline = new Outline { Number = mesh.Number(element), Rank = Ranks.Rank, Shape = mesh.Shape(element) };
        outline.Degree = layout.BatchOf(element).Operator.Degree;
        for (int k = 0; k < outline.Shape.Faces; k++) (outline.Corners[k], outline.Links[k]) = (mesh.Corner(element, k), mesh.Across(element, k));
        return outline;
    }

    T[] ForEachRank<T>() where T : new() => [.. Enumerable.Range(0, Ranks.Size).Select(_ => new T())];
}
