using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Discretization.Elements;
using HpcDg.Discretization.Flows;
using HpcDg.Discretization.LowerOrders;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization;

/// <summary>The conserved variables of a problem at the nodes of a DG space.</summary>
internal sealed unsafe class DgSolution : ISolution
{
    Field? wetNodes;

    /// <summary>Collective.</summary>
    /// <param name="earlier">The solution that it takes over from in mid-course. Its state is then zero.</param>
    public DgSolution(DgSpace space, Problem problem, double time, DgSolution? earlier = null)
    {
        (Space, Fields) = (space, problem.Labels);
        Work = new(space, Variables);
        Flow = Flow.Create(problem.Motion, space, Work, time, earlier?.Flow.Wetness?.Scales);
        State = space.NewField(Variables);
        Truncation = Truncation.For(problem, this);
        StartsDry = earlier?.StartsDry ?? Lay(problem, time);
    }

    public DgSpace Space { get; }

    public Workspace Work { get; }

    public Flow Flow { get; }

    public Field State { get; set; }

    /// <summary>Null unless a species is of lower order than the space.</summary>
    public Truncation? Truncation { get; }

    /// <summary>Whether some point on some rank was dry in the first state.</summary>
    public bool StartsDry { get; }

    public bool CanDry => Flow.Wetness is not null;

    public MeshPart Mesh => Space.Mesh;

    public IReadOnlyList<string> Fields { get; }

    public IReadOnlyList<string> Backdrop => Flow.Bed is null ? [] : ["depth"];

    public int Variables => Fields.Count;

    public int Degree(int element) => Space.Layout.BatchOf(element).Operator.Degree;

    public Field? WetNodes()
    {
        if (Flow is not { Wetness: { } wetness, Bed: { } bed }) return null;
        wetNodes ??= Space.NewField(1);
        foreach (Batch batch in Space.Batches)
        {
            Lanes* state = State.Of(batch), depth = bed.Of(batch), wet = wetNodes.Of(batch);
            Lanes dry = wetness.Of(batch, state).Dry;
            for (int n = 0, variables = State.Variables; n < batch.Operator.Nodes; n++) wet[n] = wetness.IsWet(state[n * variables] + depth[n], dry);
        }
        return wetNodes;
    }

    /// <summary>Collective. Sets the initial state, and returns whether any of it is dry.</summary>
    public bool Lay(Problem problem, double time)
    {
        Project(problem.Initial, time);
        bool isDry = problem.Motion is WaterMotion water && Flow.Wetness is { } wetness
            && FirstShore.Lay(State, [.. problem.Initial, water.Depth], time, wetness, Space);
        Truncation?.Apply();
        return isDry;
    }

    public void Export(int element, Span<double> values)
    {
        double* first = State.At(Space.Layout.Slot(element, 0));
        for (int i = 0, count = ValuesOf(element); i < count; i++) values[i] = first[i * Width];
    }

    public void Import(int element, ReadOnlySpan<double> values)
    {
        Batch batch = Space.Layout.BatchOf(element);
        (int first, int last) = Space.Layout.LaneRange(element);
        for (int i = 0, count = ValuesOf(element); i < count; i++)
        {
            for (int lane = first; lane <= last; lane++) Lane(State.Of(batch) + i, lane) = values[i];
        }
    }

    /// <summary>Here the lanes hold eight points of one element.</summary>
    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points)
    {
        Matrix<double> basis = ReferenceElement.Of(shape, degree).Interpolation(points);
        int nodes = basis.ColumnCount, count = points.Count, fields = Variables, width = fields + Backdrop.Count;
        Lanes[][] weights = [.. Enumerable.Range(0, count).Chunk(Width).Select(chunk => Enumerable.Range(0, nodes).Select(node =>
            Vector512.Create<double>([.. Enumerable.Range(0, Width).Select(lane => basis[chunk[lane % chunk.Length], node])])).ToArray())];

        return (element, values) =>
        {
            (int slot, Batch batch) = (Space.Layout.Slot(element, 0), Space.Layout.BatchOf(element));
            Lanes isDry = All(Flow.Wetness?.Of(batch, State.Of(batch)).Dry[Space.Layout.LaneOf(element)] ?? 0);
            for (int first = 0; first < count; first += Width)
            {
                for (int v = 0; v < fields; v++) Work.Values[v] = Interpolate(weights[first / Width], State, slot, v);
                Lanes depth = Flow.Bed is { } bed ? Interpolate(weights[first / Width], bed, slot, 0) : default;
                Flow.ToPrimitives(Work.Values, &depth, 1, Work.Primitives);
                if (Flow.Wetness is { } wetness) ShowDry(~wetness.IsWet(Work.Primitives[fields], isDry), depth);
                Work.Primitives[fields] = depth;
                for (int p = first; p < Math.Min(count, first + Width); p++)
                {
                    for (int f = 0; f < width; f++) values[p * width + f] = Lane(Work.Primitives + f, p - first);
                }
            }
        };
    }

    /// <summary>Collective. The integral of each conserved variable, by the rule under which the scheme conserves it; for eta, of h.</summary>
    public double[] Contents()
    {
        ExactSum[] sums = [.. Fields.Select(_ => new ExactSum())];
        foreach (Batch batch in Space.Batches)
        {
            Work.Load(batch, State);
            Lanes shore = Flow.Wetness?.Of(batch, Work.Nodal).Shore ?? default;
            if (Any(shore)) Flow.Wetness!.Contents(batch, Work.Nodal, shore, Work.Values);
            for (int v = 0; v < sums.Length; v++)
            {
                Lanes content = Work.Integral(batch.Operator.Rule, Work.State + v, sums.Length);
                if (v == 0 && Flow.Bed is not null) content += Work.Integral(batch.Operator.Rule, Flow.Depth(batch), 1);
                content = Where(shore, Work.Values[v], content);
                for (int lane = 0; lane < batch.Count; lane++) sums[v].Add(content[lane]);
            }
        }
        return ExactSum.Total(Space.Ranks, sums);
    }

    static Lanes Interpolate(Lanes[] weights, Field field, int slot, int variable)
    {
        double* value = field.At(slot) + variable * Width;
        Lanes sum = All(*value);
        for (int n = 1; n < weights.Length; n++) sum = Fma(weights[n], All(value[n * field.Variables * Width] - *value), sum);
        return sum;
    }

    void ShowDry(Lanes isDry, Lanes depth)
    {
        for (int f = 0; f < Variables; f++) Work.Primitives[f] = Where(isDry, f == 0 ? -depth : default, Work.Primitives[f]);
    }

    int ValuesOf(int element) => Space.Layout.BatchOf(element).Operator.Nodes * Variables;

    /// <summary>The L2 projection of the fields' formulas. It is applied to differences, so that a constant comes out exact.</summary>
    void Project(IReadOnlyList<Expr> formulas, double time)
    {
        var function = new PlaceFunction(formulas, time);
        int variables = Variables;
        foreach (Batch batch in Space.Batches)
        {
            ElementOperator op = batch.Operator;
            Lanes* values = Work.Values, differences = Work.Inner, nodal = State.Of(batch);
            function.Evaluate(Space.Geometry, batch, op.Rule.Points, values, Work.Room);
            Flow.ToConserved(batch, values);
            for (int i = 0; i < op.Points * variables; i++) differences[i] = values[i] - values[i % variables];
            op.Projection.Apply(differences, nodal, variables, Work.Scratch);
            for (int i = 0; i < op.Nodes * variables; i++) nodal[i] += values[i % variables];
        }
    }
}
