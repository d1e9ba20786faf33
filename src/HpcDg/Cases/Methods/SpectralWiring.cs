using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.Reacting;
using HpcDg.Discretization.Spectral;
using HpcDg.Discretization.Spectral.Implicit;
using HpcDg.Discretization.Spectral.Transport;
using HpcDg.Discretization.Spectral.Water;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using HpcDg.Time;

namespace HpcDg.Cases.Methods;

/// <summary>Continuous spectral elements.</summary>
internal sealed class SpectralWiring : MethodWiring
{
    readonly Case settings;
    readonly Problem problem;
    readonly SpectralSpace space;
    readonly SpectralSolution solution;
    readonly IElementTerms fluxes;

    public SpectralWiring(Case settings, Problem problem, MeshPart mesh, Communicator ranks)
    {
        (this.settings, this.problem) = (settings, problem);
        if (settings.Sources.Select(source => source.Discharge).FirstOrDefault(discharge => !discharge.Value.IsZero) is { } asked)
            throw new InputException(asked.Where, $"space.method = \"sem\" does not take {asked.Key}. Remove it, or choose \"dg\".");
        int degree = (int)settings.Space.Order.Value.Constant!;
        ranks.Together(() =>
        {
            if (Enumerable.Range(0, mesh.Count).Any(element => mesh.Shape(element) == Shape.Triangle))
                throw new InputException(settings.Mesh.Where, "space.method = \"sem\" takes no triangles. Give a mesh of quads alone, or choose \"dg\".");
        });
        long nodes = mesh.Count * (long)Math.Pow(degree + 1, mesh.Dimension);
        RequireRoom(settings, nodes, SpectralOperator.LeastBytes(nodes, problem.Fields.Count), ranks);
        space = new(mesh, degree, ranks);
        try
        {
            solution = new(space, problem, settings.Time.Start);
            var watch = new Watch(mesh, solution.Variables);
            SpectralFilter? filter = settings.Space.Filter is { } damping ? new(damping, space, solution.Water) : null;
            Equations = new(solution, problem, fluxes = Fluxes(watch), watch, filter);
            Equations.Limiter = Limiting.For(settings, chosen => new SpectralLimiter(Equations, solution, problem, chosen, settings.Time.Start));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override SpectralOperator Equations { get; }

    public override IView View => Equations.Limiter is { } limiter ? new BoundedView(solution, limiter.Bounds, solution.FirstSpecies) : solution;

    public override bool IsExplicitOnly => solution.Water is not null;

    /// <summary>Nothing damps the waves of a continuous space, so SSPRK2 would amplify them.</summary>
    public override Scheme ExplicitScheme => RungeKutta.DefaultFor(Math.Max(space.HighestDegree, 2));

    /// <summary>Of the explicit scheme whose stable step counts.</summary>
    int TimeOrder => settings.Time.Scheme switch
    {
        Scheme.Euler => 1,
        Scheme.Theta when settings.Time.Theta < 0.5 => 1,
        Scheme.Ssprk2 => 2,
        Scheme.Ssprk3 => 3,
        Scheme.Lsrk4 => 4,
        _ => ExplicitScheme == Scheme.Lsrk4 ? 4 : 3,
    };

    public override FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time) => SpectralStatistics.Of(solution, exact, time);

    public override IReactingPoints ReactingPoints() => new SpectralPoints(solution);

    public override IStageSolver StageSolver(bool diffusionAlone) => fluxes is TransportTerms transport
        ? new NewtonStageSolver(new NodalLinearisation(Equations, transport, problem, diffusionAlone), settings.Solver?.Value ?? new())
        : throw new InputException(
            new SourceLine(settings.File), "space.method = \"sem\" takes [water] by explicit steps alone. Set time.scheme = \"lsrk4\", or choose \"dg\".");

    public override double SolverBytes(bool diffusionAlone) => NodalLinearisation.LeastBytes(space, problem, diffusionAlone);

    public override void Dispose() => space.Dispose();

    IElementTerms Fluxes(Watch watch) => problem.Motion switch
    {
        WaterMotion { Linear: true } water => new WaterTerms<LinearWater>(new(water.Gravity), problem, solution, watch, TimeOrder),
        WaterMotion water => new WaterTerms<NonlinearWater>(new(water.Gravity), problem, solution, watch, TimeOrder),
        _ => new TransportTerms(problem, space, watch, TimeOrder),
    };
}
