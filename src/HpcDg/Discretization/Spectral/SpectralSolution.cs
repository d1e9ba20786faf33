using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>The variables of a problem at the nodes of a continuous space. Output sees them element by element, as it sees any method's.</summary>
internal sealed unsafe class SpectralSolution : ISolution
{
    /// <summary>Collective.</summary>
    public SpectralSolution(SpectralSpace space, Problem problem, double time)
    {
        (Space, Fields) = (space, problem.Labels);
        State = space.NewField(Variables);
        Interpolate(problem.Initial, time);
    }

    public SpectralSpace Space { get; }

    public Field State { get; }

    public MeshPart Mesh => Space.Mesh;

    public IReadOnlyList<string> Fields { get; }

    public IReadOnlyList<string> Backdrop => [];

    public int Variables => Fields.Count;

    public int Degree(int element) => Space.Element.Degree;

    public void Export(int element, Span<double> values)
    {
        for (int n = 0, variables = Variables; n < Space.Element.Nodes; n++)
        {
            double* first = State.At(Space.Layout.Slot(element, n));
            for (int v = 0; v < variables; v++) values[n * variables + v] = first[v * Width];
        }
    }

    public void Import(int element, ReadOnlySpan<double> values)
    {
        for (int n = 0, variables = Variables; n < Space.Element.Nodes; n++)
        {
            for (int v = 0; v < variables; v++) Space.Put(State, Space.Layout.Slot(element, n), v, values[n * variables + v]);
        }
    }

    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points)
    {
        var interpolation = new PointInterpolation(Space.Element, points);
        return (element, values) =>
        {
            for (int v = 0; v < Variables; v++) interpolation.Apply(Space.Layout, element, State, v, values[v..], Variables);
        };
    }

    /// <summary>Where a formula jumps at a face, the node there takes the mean by mass, so that the content is right.</summary>
    void Interpolate(IReadOnlyList<Expr> formulas, double time)
    {
        using var room = new Arena();
        (NodeSum sum, Lattice inside, int nodes, int variables) = (Space.Sum(Variables), Space.Element.Rule.Inside, Space.Element.Nodes, Variables);
        var function = new LatticeFunction(formulas, Space.Geometry, room, nodes);
        function.SetTime(time);
        foreach (ElementBatch batch in Space.Batches)
            new Span<Lanes>(function.Evaluate(batch, inside), nodes * variables).CopyTo(new(sum.Shares(batch), nodes * variables));
        sum.PickInto(State);

        Lanes* first = room.Allocate<Lanes>(nodes);
        foreach (ElementBatch batch in Space.Batches)
        {
            for (int v = 0; v < variables; v++)
            {
                Space.Gather(batch, State, v, first);
                Lanes* shares = sum.Shares(batch) + v;
                for (int n = 0; n < nodes; n++) shares[n * variables] = Space.MassOf(batch)[n] * (shares[n * variables] - first[n]);
            }
        }
        sum.Deposit(State);
    }
}
