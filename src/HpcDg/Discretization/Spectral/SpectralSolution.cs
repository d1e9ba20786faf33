using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Spectral.Water;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>The variables of a problem at the nodes of a continuous space. Output sees them element by element, as it sees any method's.</summary>
internal sealed unsafe class SpectralSolution : ISolution
{
    readonly double[] nodal;

    /// <summary>Collective.</summary>
    public SpectralSolution(SpectralSpace space, Problem problem, double time)
    {
        (Space, Fields) = (space, problem.Labels);
        (State, nodal) = (Interpolate(problem.Initial, time), new double[space.Element.Nodes]);
        Water = problem.Motion is WaterMotion water ? new(water, Interpolate([water.Depth], time), space) : null;
        Water?.ToConserved(State);
    }

    public SpectralSpace Space { get; }

    public Field State { get; }

    public NodalWater? Water { get; }

    public MeshPart Mesh => Space.Mesh;

    public IReadOnlyList<string> Fields { get; }

    public IReadOnlyList<string> Backdrop => Water is null ? [] : ["depth"];

    public int Variables => Fields.Count;

    public int FirstSpecies => Water is null ? 0 : NodalWater.Variables;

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
        int width = Variables + Backdrop.Count;
        return (element, values) =>
        {
            for (int f = 0; f < width; f++)
            {
                for (int n = 0; n < nodal.Length; n++) nodal[n] = Shown(f, Space.Layout.Slot(element, n));
                interpolation.Apply(nodal, values[f..], width);
            }
        };
    }

    /// <summary>One of the fields, or after them of the backdrop, at a node.</summary>
    double Shown(int field, int slot) =>
        field == Variables ? *Water!.Bed.At(slot) : State.At(slot)[field * Width] / (Water?.Capacity(field, State, slot / Width)[slot % Width] ?? 1);

    /// <summary>Where a formula jumps at a face, the node there takes the mean by mass, so that the content is right.</summary>
    Field Interpolate(IReadOnlyList<Expr> formulas, double time)
    {
        using var room = new Arena();
        (Lattice inside, int nodes, int variables) = (Space.Element.Rule.Inside, Space.Element.Nodes, formulas.Count);
        (NodeSum sum, Field field) = (Space.Sum(variables), Space.NewField(variables));
        var function = new LatticeFunction(formulas, Space.Geometry, room, nodes);
        function.SetTime(time);
        foreach (ElementBatch batch in Space.Batches)
            new Span<Lanes>(function.Evaluate(batch, inside), nodes * variables).CopyTo(new(sum.Shares(batch), nodes * variables));
        sum.PickInto(field);

        Lanes* first = room.Allocate<Lanes>(nodes);
        foreach (ElementBatch batch in Space.Batches)
        {
            for (int v = 0; v < variables; v++)
            {
                Space.Gather(batch, field, v, first);
                Lanes* shares = sum.Shares(batch) + v;
                for (int n = 0; n < nodes; n++) shares[n * variables] = Space.MassOf(batch)[n] * (shares[n * variables] - first[n]);
            }
        }
        sum.Deposit(field);
        return field;
    }
}
