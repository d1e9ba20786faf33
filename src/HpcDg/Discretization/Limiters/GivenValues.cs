using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;

namespace HpcDg.Discretization.Limiters;

/// <summary>The range of what a case has given each species so far: at the start, on the boundaries that let it in, and in outfalls.</summary>
internal sealed unsafe class GivenValues
{
    /// <summary>Data such as sin(pi x) end this share below zero by rounding alone.</summary>
    const double Rounding = 1e-14;

    readonly DgSpace space;
    readonly Interval[] ranges;
    readonly double[] found;
    readonly List<Inlet> changing = [];

    /// <summary>Collective.</summary>
    public GivenValues(DgSolution solution, Problem problem, double time)
    {
        (space, found) = (solution.Space, [.. Enumerable.Repeat(double.NegativeInfinity, 2 * problem.Species.Count)]);
        ranges = [.. problem.Species.Select(_ => Interval.Empty)];
        foreach (bool refines in (bool[])[false, true])
        {
            foreach ((int k, Species species) in problem.Species.Index()) Note(k, AtStart(species.Initial, ranges[k], refines, solution.Work, time));
            Agree();
        }
        Initial = [.. ranges];

        List<Inlet> inlets = [.. OnBoundaries(problem), .. Outfalls(problem)];
        Search(inlets, time, time);
        changing.AddRange(inlets.Where(inlet => inlet.Changes));
    }

    public IReadOnlyList<Interval> Initial { get; }

    public Interval this[int species]
    {
        get => ranges[species];
        set => ranges[species] = value;
    }

    /// <summary>Collective. Takes in what the boundaries give during a step.</summary>
    public void Admit(double start, double end)
    {
        if (changing.Count > 0) Search(changing, start, end);
    }

    Interval AtStart(Expr formula, Interval known, bool refines, Workspace work, double time)
    {
        if (formula.Constant is { } value) return new(value, value);
        (var function, var extremes, Interval range) = (new PlaceFunction([formula], time), new Extremes(formula, space.Arena), Interval.Empty);
        var samples = new Interval[LaneArithmetic.Width];
        foreach (Batch batch in space.Batches)
        {
            Array.Fill(samples, Interval.Empty);
            ReferencePoint[] nodes = ReferenceElement.Of(batch.Operator.Shape, batch.Operator.Degree + 1).Nodes;
            foreach (ReferencePoint[] points in (ReferencePoint[][])[nodes, batch.Operator.Rule.Points])
            {
                function.Evaluate(space.Geometry, batch, points, work.Values, work.Room);
                for (int p = 0; p < points.Length; p++)
                {
                    for (int lane = 0; lane < batch.Count; lane++) samples[lane] = samples[lane].With(work.Values[p][lane]);
                }
            }
            for (int lane = 0; lane < batch.Count; lane++)
            {
                int element = space.Layout.Element(batch, lane);
                range = range.With(refines ? extremes.Refine(Tile.OfElement(space.Mesh, element, time), samples[lane], known) : samples[lane]);
            }
        }
        return range;
    }

    IEnumerable<Inlet> OnBoundaries(Problem problem) =>
        from boundary in problem.Boundaries.Index()
        let segments = Segments(boundary.Index).ToArray()
        from inflow in boundary.Item.Inflow.Index()
        where problem.Motion is not WaterMotion || boundary.Item.Type != BoundaryType.Wall || boundary.Item.Diffusion[inflow.Index].IsValue
        group segments by inflow into alike
        select new Inlet(alike.Key.Index, alike.Key.Item, [.. alike.SelectMany(segments => segments)], space.Arena);

    /// <summary>Collective. Every rank has an inlet for each, though one alone has its place.</summary>
    IEnumerable<Inlet> Outfalls(Problem problem)
    {
        if (problem.Motion is not WaterMotion || problem.PointSources.Count == 0) return [];
        ILookup<int, Vertex> places = PointSources.Own(problem, space.Mesh, space.Ranks).ToLookup(own => own.Source, own => space.Mesh.At(own.Element, own.At));
        return
            from source in problem.PointSources.Index()
            where source.Item.Discharge.Constant is not <= 0
            from poured in source.Item.Concentrations.Index()
            group places[source.Index] by poured into alike
            select new Inlet(alike.Key.Index, alike.Key.Item, [.. alike.SelectMany(own => own).Select(place => (place, place))], space.Arena);
    }

    /// <summary>The faces on a boundary, cut so that their samples lie as close as their nodes.</summary>
    IEnumerable<(Vertex, Vertex)> Segments(int boundary) =>
        from set in space.Faces.Sides
        where set.Mortar.Kind.Boundary == boundary
        from side in Enumerable.Range(0, set.Count).Select(lane => set.Side(0, lane))
        let pieces = set.Points / 2 + 1
        from piece in Enumerable.Range(0, pieces)
        select (Along(side, (double)piece / pieces), Along(side, (piece + 1.0) / pieces));

    Vertex Along(Side side, double share) => space.Mesh.At(side.Element, space.Mesh.Shape(side.Element).OnFace(side.Face, 2 * share - 1));

    void Search(List<Inlet> inlets, double start, double end)
    {
        foreach (Inlet inlet in inlets)
        {
            foreach ((Vertex from, Vertex to) in inlet.Segments)
            {
                Tile tile = Tile.OfSegment(from, to, start, end);
                Note(inlet.Species, inlet.Values.Refine(tile, inlet.Values.Sample(tile), ranges[inlet.Species]));
            }
        }
        Agree();
    }

    /// <summary>What one rank finds waits here, since the ranges decide where to search, and must be the same on all.</summary>
    void Note(int species, Interval range) =>
        (found[2 * species], found[2 * species + 1]) = (Math.Max(found[2 * species], -range.Low), Math.Max(found[2 * species + 1], range.High));

    void Agree()
    {
        space.Ranks.Reduce(found, Reduction.Max);
        for (int k = 0; k < ranges.Length; k++)
        {
            Interval range = ranges[k].With(new Interval(-found[2 * k], found[2 * k + 1]));
            ranges[k] = range.Low <= 0 && -range.Low <= Rounding * range.High ? range with { Low = 0 } : range;
        }
    }

    /// <summary>One formula of one species, and this rank's share of the places where it applies.</summary>
    sealed class Inlet(int species, Expr formula, (Vertex, Vertex)[] segments, Arena arena)
    {
        public int Species => species;

        public (Vertex, Vertex)[] Segments => segments;

        public Extremes Values { get; } = new(formula, arena);

        public bool Changes { get; } = formula.Variables.Contains(PointFunction.Time);
    }
}
