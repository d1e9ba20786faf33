using HpcDg.Discretization.Elements;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Batches;

/// <summary>Discontinuous polynomials on one rank's part of a mesh, each element with a degree of its own. It owns all native memory.</summary>
internal sealed class DgSpace : ISpace, IDisposable
{
    /// <summary>Collective.</summary>
    public DgSpace(MeshPart mesh, Func<int, int> degreeOf, Integration integration, Form form, Communicator ranks)
    {
        var operators = new ElementOperator?[Enum.GetValues<Shape>().Length, byte.MaxValue];
        Ranks = ranks;
        Layout = new(mesh, ranks.Rank, element =>
        {
            (Shape shape, int degree) = (mesh.Shape(element), degreeOf(element));
            return operators[(int)shape, degree] ??= ElementOperator.Create(shape, degree, integration, form);
        });
        Halo = new(Arena, Layout, ranks);
        Geometry = new(Arena, Layout);
        Faces = new(Arena, Layout, Halo, ranks.Rank);
        if (Layout.NodeRows >= Lookahead.LeastRows) Lookahead = new(Arena, Batches, Faces.OfBatch);

        Span<long> nodes = [Batches.Sum(batch => (long)batch.Count * batch.Operator.Nodes)];
        Span<long> highest = [Layout.Operators.Select(op => op.Degree).DefaultIfEmpty().Max()];
        ranks.Reduce(nodes, Reduction.Sum);
        ranks.Reduce(highest, Reduction.Max);
        (GlobalNodes, HighestDegree) = (nodes[0], (int)highest[0]);
    }

    public Arena Arena { get; } = new();

    public Communicator Ranks { get; }

    public BatchLayout Layout { get; }

    public MeshPart Mesh => Layout.Mesh;

    public Batch[] Batches => Layout.Batches;

    public Halo Halo { get; }

    public Geometry Geometry { get; }

    public FaceMap Faces { get; }

    public Lookahead? Lookahead { get; }

    /// <summary>If given, the mean depth that the bed of each element has whatever its degree.</summary>
    public double[]? MeanDepths { get; init; }

    public int Rows => Layout.NodeRows;

    public long GlobalNodes { get; }

    public int HighestDegree { get; }

    /// <summary>Nodal values, with room for the ghosts.</summary>
    public Field NewField(int variables) => new(Arena, Halo.Rows, variables);

    public int Slot(int element, int node) => Layout.Slot(element, node);

    /// <summary>Collective. The longer side of the box around the whole mesh.</summary>
    public double Extent()
    {
        Box box = Box.Around();
        for (int element = 0; element < Mesh.Count; element++)
        {
            for (int corner = 0; corner < Mesh.Shape(element).Corners; corner++)
            {
                (double x, double y, _) = Mesh.Corner(element, corner);
                box = new(Math.Min(box.Left, x), Math.Min(box.Bottom, y), Math.Max(box.Right, x), Math.Max(box.Top, y));
            }
        }
        Span<double> outward = [-box.Left, -box.Bottom, box.Right, box.Top];
        Ranks.Reduce(outward, Reduction.Max);
        return new Box(-outward[0], -outward[1], outward[2], outward[3]).Size;
    }

    public void Dispose() => Arena.Dispose();
}
