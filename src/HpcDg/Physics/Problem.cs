using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics.Water;

namespace HpcDg.Physics;

/// <summary>The equations of a run. Its formulas know x, y, z, t, and as <c>depth</c> the mesh file's.</summary>
/// <param name="Motion">What moves.</param>
/// <param name="Species">What it carries.</param>
/// <param name="Boundaries">One condition for each boundary of the mesh, in its order.</param>
internal sealed record Problem(Motion Motion, IReadOnlyList<Species> Species, IReadOnlyList<BoundaryCondition> Boundaries)
{
    /// <summary>The variables of formulas, one for each conserved variable.</summary>
    public IReadOnlyList<string> Fields { get; } = [.. Motion is WaterMotion ? (string[])["eta", "u", "v"] : [], .. Species.Select(s => s.Name)];

    /// <summary>The fields as users see them.</summary>
    public IReadOnlyList<string> Labels => [.. Fields.SkipLast(Species.Count), .. Species.Select(species => species.Label)];

    public IReadOnlyList<PointSource> PointSources { get; init; } = [];

    /// <summary>Whether there is water, and none can come or go.</summary>
    public bool IsClosedBasin => Motion is WaterMotion && PointSources.Count == 0 && Boundaries.All(boundary => boundary.Type == BoundaryType.Wall);

    public IReadOnlyList<Expr> Initial => [.. (Motion as WaterMotion)?.Initial ?? [], .. Species.Select(species => species.Initial)];

    /// <summary>The source of each conserved variable. In water, a species is conserved as h times its concentration.</summary>
    public IReadOnlyList<Expr> Sources => Motion is WaterMotion water
        ? [0, water.Forces.X, water.Forces.Y, .. Species.Select(species => Symbols.H * species.Rate)]
        : [.. Species.Select(species => species.Rate)];

    /// <summary>The indices of the species that have a diffusivity, or a diffusive flux through a boundary.</summary>
    public IEnumerable<int> Diffusing =>
        Enumerable.Range(0, Species.Count).Where(k => !Species[k].Diffusivity.IsZero || Boundaries.Any(b => b.Diffusion[k].IsSource));

    public bool Diffuses => Diffusing.Any();

    /// <summary>How fast the sources can change the state.</summary>
    public Expr SourceRate => Expr.Max((Motion as WaterMotion)?.Forces.Rate ?? 0, ReactionRate);

    Expr ReactionRate { get; } = Kinetics.Stiffness([.. Species.Select(s => s.Name)], Species.Select(s => s.Rate));
}

internal abstract record Motion;

/// <summary>Shallow water, starting from the given eta, u and v.</summary>
internal sealed record WaterMotion(double Gravity, bool Linear, RiemannSolver Solver, Expr Depth, Forces Forces, IReadOnlyList<Expr> Initial)
    : Motion
{
    /// <summary>A formula of place and t, and in nonlinear water of h, u and v.</summary>
    public Expr Viscosity { get; init; } = 0;

    /// <summary>The height up to which water counts as dry, if the case gives one.</summary>
    public double? MinDepth { get; init; }
}

internal sealed record VelocityMotion(Expr U, Expr V) : Motion
{
    /// <summary>0, except on a grid of three dimensions.</summary>
    public Expr W { get; init; } = 0;
}

internal sealed record StreamfunctionMotion(Expr Streamfunction) : Motion;

/// <summary>A steady flow without vorticity, by its streamfunction on each boundary; null where it crosses squarely.</summary>
internal sealed record PotentialMotion(IReadOnlyList<Expr?> Values, SourceLine Where) : Motion;

/// <summary>A tracer, with the rate at which its sources and reactions change its concentration.</summary>
internal sealed record Species(string Name, Expr Initial, Expr Rate)
{
    /// <summary>What results call it. A mechanism's species x keeps that label, but needs another name in formulas.</summary>
    public string Label { get; init; } = Name;

    /// <summary>A formula of place and t.</summary>
    public Expr Diffusivity { get; init; } = 0;

    /// <summary>The highest degree of its polynomials; null if they have that of the space.</summary>
    public int? Order { get; init; }

    /// <summary>The rate that is left to split chemistry. Only a limiter asks, and without one it is zero.</summary>
    public Expr SplitRate { get; init; } = 0;

    public Expr WholeRate => Rate + SplitRate;
}

/// <summary>What diffusion is given on a boundary: the concentration, or the flux inward for each unit of the boundary's section.</summary>
internal sealed record DiffusiveCondition(bool IsValue, Expr Given)
{
    public static readonly DiffusiveCondition Closed = new(IsValue: false, 0);

    public bool IsSource => !IsValue && !Given.IsZero;
}

/// <summary>The formulas that the water's condition takes, and the concentration of each species in water that enters.</summary>
internal sealed record BoundaryCondition(BoundaryType Type, IReadOnlyList<Expr> Given, IReadOnlyList<Expr> Inflow)
{
    /// <summary>If set, the given value is a total for the boundary, shared out along it in proportion to this.</summary>
    public Expr? Spread { get; init; }

    public IBoundaryData? Data { get; init; }

    /// <summary>One for each species.</summary>
    public IReadOnlyList<DiffusiveCondition> Diffusion { get; init; } = [.. Inflow.Select(_ => DiffusiveCondition.Closed)];
}

/// <summary>Values known along a boundary, which its formulas use as variables.</summary>
internal interface IBoundaryData
{
    IReadOnlyList<string> Names { get; }

    void At(double x, double y, Span<double> values);
}
