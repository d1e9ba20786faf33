using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Discretization.Hybrid;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Limiters;
using HpcDg.Discretization.Reacting;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases.Methods;

/// <summary>Discontinuous Galerkin.</summary>
internal class DgWiring : MethodWiring
{
    readonly Case settings;
    readonly Problem problem;

    public DgWiring(Case settings, Problem problem, MeshPart mesh, Communicator ranks, Succession? succession = null)
    {
        (this.settings, this.problem) = (settings, problem);
        byte[] degrees = succession?.Rewiring.Degrees ?? ranks.Together(() => FirstDegrees(mesh));
        (degrees, ShareOfUnknowns) = SpeciesOrders.Fit(settings, problem, mesh, degrees, ranks);
        Admit(mesh, degrees, ranks);
        Space = new(mesh, element => degrees[element], settings.Space.Integration, settings.Space.Form, ranks) { MeanDepths = succession?.Rewiring.MeanDepths };
        try
        {
            if (settings.Space.Filter is not null && Space.HighestDegree == 0)
                throw new InputException(settings.Space.Order.Where, "space.filter has nothing to damp at order 0. Raise the order, or drop the filter.");
            Space.Geometry.HoldsMeans = settings.Space.Method == Method.Fv;
            Solution = new(Space, problem, settings.Time.Start, (succession?.Earlier as DgWiring)?.Solution);
            if (succession is { LaysInitialState: true }) Solution.Lay(problem, settings.Time.Start);
            Reconstruction? cells = Space.Geometry.HoldsMeans ? new(Solution, limitsSlopes: settings.Space.Limiter == Limiter.Minmod) : null;
            Equations = new(Solution, problem, settings.Space.Filter, settings.Space.Diffusion, settings.Solver?.Value, cells);
            Equations.Limiter = Limiting.For(settings, chosen => new TracerLimiter(settings.Space.Limiter, Equations, problem, chosen, settings.Time.Start));
            if (settings.Space.LimitsBores) Equations.Shocks = new((WaterMotion)problem.Motion, Solution);
            if (Equations.Hybrid is not null && Solution.StartsDry)
                throw new InputException(settings.Water!.Depth.Where, "space.diffusion = \"hdg\" cannot go with a bed that starts dry. Choose \"ip\".");
            if (Equations.Hybrid is { } hybrid && problem.Diffuses && Space.HighestDegree > 0) PostProcessed = new(Solution, problem, hybrid);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public DgSpace Space { get; }

    public DgSolution Solution { get; }

    public sealed override DgOperator Equations { get; }

    public PostProcessedView? PostProcessed { get; }

    public override IView View => Equations.Limiter is { KeepsPoints: true } limiter
        ? new BoundedView(Solution, limiter.Bounds, Solution.Flow.Variables)
        : PostProcessed ?? (IView)Solution;

    /// <summary>HDG has no equations for the water.</summary>
    public override bool MustSplit => Equations.Hybrid is not null && problem.Motion is WaterMotion;

    public override string? NeedsExplicit => Solution.StartsDry ? "a bed that starts dry" : Equations.Shocks is null ? null : "space.limiter = \"shock\"";

    /// <summary>Only the SSP schemes keep the water positive, and what a limiter has done.</summary>
    public override Scheme ExplicitScheme => NeedsExplicit is not null && base.ExplicitScheme == Scheme.Lsrk4 ? Scheme.Ssprk3 : base.ExplicitScheme;

    bool IsSisl => settings.Time.Scheme == Scheme.Sisl;

    public override void RefreshView(double time) => PostProcessed?.Refresh(time);

    public override FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time)
    {
        FieldStatistics[] statistics = FieldStatistics.Of(Solution, exact, time);
        if (Equations.Hybrid is not null) statistics = [.. statistics.Select(field => field with { UnprocessedError = field.Error })];
        PostProcessed?.Improve(statistics, exact, time);
        return statistics;
    }

    public override IReactingPoints ReactingPoints() => settings.Mesh.Box is { } given ? new BoxPoint(given) : new DgPoints(Solution);

    public override IStageSolver StageSolver(bool diffusionAlone)
    {
        if (MustSplit && !diffusionAlone)
        {
            throw new InputException(
                new SourceLine(settings.File), "space.diffusion = \"hdg\" cannot step [water] implicitly. Set time.scheme = \"imex\", or choose \"ip\".");
        }
        if (Equations.Hybrid is not null && !diffusionAlone && problem.PointSources is [{ Site: var site }, ..])
            throw new InputException(site.Where, $"space.diffusion = \"hdg\" cannot solve for {site.Key}. Set time.scheme = \"imex\", or choose \"ip\".");
        if (Equations.Hybrid is { } hybrid) return hybrid.StageSolver(diffusionAlone);

        // Hardly anything damps the waves of a closed basin, and iterations towards its steady state stall.
        SolverSettings usual = settings.Time.IsSteady && problem.IsClosedBasin ? new() { Method = SolverMethod.Direct } : new();
        return new NewtonStageSolver(new ModalLinearisation(Equations, problem, diffusionAlone), settings.Solver?.Value ?? usual);
    }

    public override double SolverBytes(bool diffusionAlone) => ModalLinearisation.LeastBytes(Space, Coupling.Tiers(problem, diffusionAlone));

    public sealed override void Dispose()
    {
        PostProcessed?.Dispose();
        Space.Dispose();
    }

    byte[] FirstDegrees(MeshPart mesh)
    {
        byte[] orders = new Orders(settings.Space.Order).Of(mesh);
        return IsSisl ? SislDegrees.Above(orders, settings) : orders;
    }

    void Admit(MeshPart mesh, byte[] degrees, Communicator ranks)
    {
        if (IsSisl) ranks.Together(() => SislDegrees.Check(settings, mesh, degrees));
        long nodes = Enumerable.Range(0, mesh.Count).Sum(element => (long)mesh.Shape(element).Nodes(degrees[element]));
        RequireRoom(settings, nodes, DgOperator.LeastBytes(nodes, problem.Fields.Count) + (IsSisl ? SislDegrees.Bytes(settings, mesh, degrees) : 0), ranks);
    }
}
