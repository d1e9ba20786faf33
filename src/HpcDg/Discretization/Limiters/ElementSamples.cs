using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Limiters;

/// <summary>How finely a method sees the formulas of a case.</summary>
internal abstract unsafe class ElementSamples(IView view, Arena arena, Communicator ranks)
{
    public IView View => view;

    public Arena Arena => arena;

    public Communicator Ranks => ranks;

    /// <summary>For each element, the range of a formula at the points where the method takes it, and at some between and on the faces.</summary>
    public abstract Interval[] Ranges(Expr formula, double time);

    protected Interval[] Empty() => [.. Enumerable.Repeat(Interval.Empty, view.Mesh.Count)];

    protected static void Widen(Interval[] ranges, ReadOnlySpan<int> elements, Lanes* values, int points)
    {
        for (int lane = 0; lane < elements.Length; lane++)
        {
            for (int p = 0; p < points; p++) ranges[elements[lane]] = ranges[elements[lane]].With(values[p][lane]);
        }
    }
}

internal sealed unsafe class DgSamples(DgSolution solution) : ElementSamples(solution, solution.Space.Arena, solution.Space.Ranks)
{
    public override Interval[] Ranges(Expr formula, double time)
    {
        (var function, Interval[] ranges, DgSpace space, Workspace work) = (new PlaceFunction([formula], time), Empty(), solution.Space, solution.Work);
        foreach (Batch batch in space.Batches)
        {
            ReferencePoint[] nodes = ReferenceElement.Of(batch.Operator.Shape, batch.Operator.Degree + 1).Nodes;
            foreach (ReferencePoint[] points in (ReferencePoint[][])[nodes, batch.Operator.Rule.Points])
            {
                function.Evaluate(space.Geometry, batch, points, work.Values, work.Room);
                Widen(ranges, space.Layout.Elements(batch), work.Values, points.Length);
            }
        }
        return ranges;
    }
}
