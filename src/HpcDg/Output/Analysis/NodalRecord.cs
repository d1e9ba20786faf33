using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Output.Checkpoints;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Output.Analysis;

/// <summary>Numbers that a run keeps for each node from step to step, and that checkpoints carry. As a view, it shows what they come to.</summary>
/// <param name="name">Of its table in a checkpoint.</param>
internal abstract unsafe class NodalRecord(string name, int variables, IEquations equations) : IView, IStoredRecord
{
    /// <summary>A node with less weight at a point has none but for rounding.</summary>
    const double Negligible = 1e-10;

    public string Name => name;

    public int Variables => variables;

    public MeshPart Mesh => equations.Solution.Mesh;

    public abstract IReadOnlyList<string> Fields { get; }

    public IReadOnlyList<string> Backdrop => ["depth"];

    protected Field Values { get; } = equations.Space.NewField(variables);

    protected IEquations Equations => equations;

    public int Degree(int element) => equations.Solution.Degree(element);

    public int Nodes(int element) => Mesh.Shape(element).Nodes(Degree(element));

    public abstract bool Continues(RunClock clock);

    /// <summary>Copies out an element's numbers, as [node][variable].</summary>
    public void Export(int element, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++) values[i] = At(Values, element, i / variables, i % variables);
    }

    public void Import(int element, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++) At(Values, element, i / variables, i % variables) = values[i];
    }

    /// <summary>A point has values only if every node that bears on it has.</summary>
    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points)
    {
        (int Node, double Weight)[][] stencils =
        [
            .. ReferenceElement.Of(shape, degree).Interpolation(points).ToRowArrays()
                .Select(row => row.Index().Where(node => Math.Abs(node.Item) > Negligible).OrderByDescending(node => node.Item).ToArray()),
        ];
        int width = Fields.Count + 1;
        return (element, values) =>
        {
            foreach ((int point, (int Node, double Weight)[] stencil) in stencils.Index())
            {
                Span<double> shown = values.Slice(point * width, width);
                if (Array.TrueForAll(stencil, entry => IsKnown(element, entry.Node))) Show(element, stencil, shown[..^1]);
                else shown.Fill(double.NaN);
                shown[^1] = Interpolate(equations.Bed!, element, stencil, 0);
            }
        };
    }

    protected abstract bool IsKnown(int element, int node);

    /// <summary>Writes the <see cref="Fields"/> at a point, from the nodes that bear on it, the weightiest first.</summary>
    protected abstract void Show(int element, (int Node, double Weight)[] stencil, Span<double> fields);

    protected ref double At(Field field, int element, int node, int variable) => ref field.At(equations.Space.Slot(element, node))[variable * Width];

    protected double Interpolate(Field field, int element, (int Node, double Weight)[] stencil, int variable)
    {
        double first = At(field, element, stencil[0].Node, variable), sum = first;
        foreach ((int node, double weight) in stencil) sum += weight * (At(field, element, node, variable) - first);
        return sum;
    }

    protected void Fill(double value)
    {
        for (Lanes* at = Values.Row(0), end = Values.Row(equations.Space.Rows); at < end; at++) *at = All(value);
    }
}
