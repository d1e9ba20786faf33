using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;

namespace HpcDg.Discretization.Limiters;

/// <summary>The range of what a case has given each species so far: at the start, on the boundaries that let it in, and in outfalls.</summary>
internal sealed class GivenValues
{
    /// <summary>Data such as sin(pi x) end this share below zero by rounding alone.</summary>
    const double Rounding = 1e-14;

    readonly ElementSamples space;
    readonly Interval[] ranges;
    readonly double[] found;
    readonly List<Inlet> changing = [];

    /// <summary>Collective.</summary>
    public GivenValues(ElementSamples samples, Problem problem, double time)
    {
        (space, found) = (samples, [.. Enumerable.Repeat(double.NegativeInfinity, 2 * problem.Species.Count)]);
        ranges = [.. problem.Species.Select(_ => Interval.Empty)];
        foreach (bool refines in (bool[])[false, true])
        {
            foreach ((int k, Species species) in problem.Species.Index()) Note(k, AtStart(species.Initial, ranges[k], refines, time));
            Agree();
        }
        Initial = [.. ranges];

        List<Inlet> inlets = [.. OnBoundaries(problem), .. Outfalls(problem)];
        Search(inlets, time, time);
        changing.AddRange(inlets.Where(inlet => inlet.Changes));
    }

    public IReadOnlyList<Interval> Initial { get; }

    MeshPart Mesh => space.View.Mesh;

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

    Interval AtStart(Expr formula, Interval known, bool refines, double time)
    {
        if (formula.Constant is { } value) return new(value, value);
        (var extremes, Interval range) = (new Extremes(formula, space.Arena), Interval.Empty);
        foreach ((int element, Interval samples) in space.Ranges(formula, time).Index())
            range = range.With(refines ? extremes.Refine(Tile.OfElement(Mesh, element, time), samples, known) : samples);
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
        ILookup<int, Vertex> places = PointSources.Own(problem, Mesh, space.Ranks).ToLookup(own => own.Source, own => Mesh.At(own.Element, own.At));
        return
            from source in problem.PointSources.Index()
            where source.Item.Discharge.Constant is not <= 0
            from poured in source.Item.Concentrations.Index()
            group places[source.Index] by poured into alike
            select new Inlet(alike.Key.Index, alike.Key.Item, [.. alike.SelectMany(own => own).Select(place => new[] { place, place })], space.Arena);
    }

    /// <summary>The faces on a boundary, cut so that their samples lie as close as their nodes.</summary>
    IEnumerable<Vertex[]> Segments(int boundary) =>
        from element in Enumerable.Range(0, Mesh.Count)
        from face in Enumerable.Range(0, Mesh.Shape(element).Faces)
        where Mesh.Across(element, face) is { IsBoundary: true } link && link.Index == boundary
        let pieces = Mesh.Dimension == 1 ? 1 : (space.View.Degree(element) + 1) / 2 + 1
        from a in Enumerable.Range(0, pieces)
        from b in Enumerable.Range(0, Mesh.Dimension == 3 ? pieces : 1)
        select Enumerable.Range(0, Mesh.Dimension == 3 ? 4 : 2)
            .Select(corner => OnFace(element, face, 2.0 * (a + corner % 2) / pieces - 1, 2.0 * (b + corner / 2) / pieces - 1)).ToArray();

    Vertex OnFace(int element, int face, double along, double across) => Mesh.At(element, Mesh.Dimension < 3
        ? Mesh.Shape(element).OnFace(face, along)
        : Shape.Hex.Facing(face) switch
        {
            (0, int r) => new(r, along, across),
            (1, int s) => new(along, s, across),
            (_, int t) => new(along, across, t),
        });

    void Search(List<Inlet> inlets, double start, double end)
    {
        foreach (Inlet inlet in inlets)
        {
            foreach (Vertex[] corners in inlet.Segments)
            {
                Tile tile = Tile.Swept(corners, start, end);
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
    sealed class Inlet(int species, Expr formula, Vertex[][] segments, Arena arena)
    {
        public int Species => species;

        public Vertex[][] Segments => segments;

        public Extremes Values { get; } = new(formula, arena);

        public bool Changes { get; } = formula.Variables.Contains(PointFunction.Time);
    }
}
