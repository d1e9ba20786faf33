using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>
/// Continuous polynomials of one degree on one rank's intervals, quads or hexahedra. A field holds each node of the rank once, and the mass
/// matrix is diagonal (Taylor and Fournier 2010, J. Comput. Phys. 229, 5879). It owns all native memory.
/// </summary>
internal sealed unsafe class SpectralSpace : ISpace, IDisposable
{
    readonly Field elementMass;
    readonly Dictionary<int, NodeSum> sums = [];

    /// <summary>Collective.</summary>
    public SpectralSpace(MeshPart mesh, int degree, Communicator ranks)
    {
        (Mesh, Ranks, Element) = (mesh, ranks, new(mesh.Dimension, degree));
        (Layout, Geometry) = (new(Arena, mesh, Element, ranks), new(mesh, Element));
        Span<long> totals = [Layout.LanesInUse.Take(Layout.OwnedRows).Sum(), Geometry.HasBoxesOnly ? 0 : 1];
        ranks.Reduce(totals, Reduction.Sum);
        (GlobalNodes, HasBoxesOnly) = (totals[0], totals[1] == 0);

        (elementMass, Mass, InverseMass, Places) = (NewTable(1), NewField(1), NewField(1), NewField(SpectralGeometry.PlaceNames.Count));
        using var room = new Arena();
        (NodeSum masses, NodeSum places) = (Sum(1), new(this, room, Places.Variables));
        Frame* frames = room.Allocate<Frame>(Element.Nodes);
        foreach (ElementBatch batch in Batches)
        {
            Geometry.Places(batch, Element.Rule, places.Shares(batch));
            Geometry.Frames(batch, Element.Rule, frames);
            for (int n = 0; n < Element.Nodes; n++) masses.Shares(batch)[n] = MassOf(batch)[n] = Element.Rule.Weights[n] * frames[n].Jacobian;
        }
        places.PickInto(Places);
        masses.SumInto(Mass);
        for (int row = 0; row < Rows; row++) *InverseMass.Row(row) = Lanes.One / *Mass.Row(row);
    }

    public Arena Arena { get; } = new();

    public Communicator Ranks { get; }

    public MeshPart Mesh { get; }

    public TensorElement Element { get; }

    public SpectralLayout Layout { get; }

    public SpectralGeometry Geometry { get; }

    public ElementBatch[] Batches => Layout.Batches;

    public int Rows => Layout.LanesInUse.Length;

    public long GlobalNodes { get; }

    public int HighestDegree => Element.Degree;

    /// <summary>Whether on all ranks the elements' edges run along x, y and z, so that a node feels only those in line with it.</summary>
    public bool HasBoxesOnly { get; }

    /// <summary>The volume that each node stands for.</summary>
    public Field Mass { get; }

    public Field InverseMass { get; }

    /// <summary>Of each node, by <see cref="SpectralGeometry.PlaceNames"/>. On a periodic side it is that of the first element.</summary>
    public Field Places { get; }

    /// <summary>For each row, the lanes that count in a sum over all ranks.</summary>
    public int[] LanesOwned => [.. Layout.LanesInUse.Select((lanes, row) => row < Layout.OwnedRows ? lanes : 0)];

    public Field NewField(int variables) => new(Arena, Rows, variables);

    public int Slot(int element, int node) => Layout.Slot(element, node);

    /// <summary>Room for <paramref name="width"/> values at each node of each batch.</summary>
    public Field NewTable(int width) => new(Arena, (long)Batches.Length * Element.Nodes, width);

    /// <summary>Room for <paramref name="width"/> values at each node of one batch.</summary>
    public Lanes* NewBlock(int width) => Arena.Allocate<Lanes>((long)width * Element.Nodes);

    /// <summary>The one sum for so many variables, which is free again once it has been read.</summary>
    public NodeSum Sum(int variables) => sums.GetValueOrDefault(variables) ?? (sums[variables] = new(this, Arena, variables));

    /// <summary>The elements' own shares of their nodes' masses: weight times Jacobian.</summary>
    public Lanes* MassOf(ElementBatch batch) => elementMass.Row(batch.FirstRow);

    /// <summary>Collects one variable at the nodes of a batch.</summary>
    public void Gather(ElementBatch batch, Field field, int variable, Lanes* values) => field.Gather(Layout.Slots(batch), Element.Nodes, variable, values);

    /// <summary>Sets one value of a field, and the spare lanes that repeat it.</summary>
    public void Put(Field field, int slot, int variable, double value)
    {
        int repeats = slot % Width == Layout.LanesInUse[slot / Width] - 1 ? Width - slot % Width : 1;
        new Span<double>(field.At(slot) + variable * Width, repeats).Fill(value);
    }

    /// <summary>Formulas of place, t and any state at the points of a lattice in every batch. A batch's rows start at its index times their count.</summary>
    public TabulatedFunction Tabulate(IReadOnlyList<Expr> formulas, Lattice points, params string[] state)
    {
        var function = new TabulatedFunction(Arena, (long)Batches.Length * points.Count, new(formulas, SpectralGeometry.PlaceNames, state));
        using var places = new NativeArray<Lanes>(points.Count * Places.Variables);
        foreach (ElementBatch batch in function.DependsOnPlace ? Batches : [])
        {
            Geometry.Places(batch, points, places.Start);
            function.Tabulate((long)batch.Index * points.Count, points.Count, places.Start);
        }
        return function;
    }

    /// <summary>Collective. The integral of each variable by the nodes' own rule.</summary>
    public double[] Integrals(Field field)
    {
        ExactSum[] totals = [.. Enumerable.Range(0, field.Variables).Select(_ => new ExactSum())];
        for (int row = 0; row < Layout.OwnedRows; row++)
        {
            for (int v = 0; v < totals.Length; v++) totals[v].Add(*Mass.Row(row) * field.Row(row)[v], Layout.LanesInUse[row]);
        }
        return ExactSum.Total(Ranks, totals);
    }

    public void Dispose() => Arena.Dispose();
}
