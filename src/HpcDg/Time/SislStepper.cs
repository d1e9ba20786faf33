using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.SemiLagrangian;
using HpcDg.Discretization.SemiLagrangian.Water;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;

namespace HpcDg.Time;

/// <summary>Semi-implicit, semi-Lagrangian steps: the water, then the species that it carries, then their diffusion.</summary>
internal sealed class SislStepper : Stepper
{
    /// <summary>As a multiple of the explicit step: a Courant number of about 2, up to which waves keep their speed.</summary>
    public const double DefaultCfl = 8;

    /// <summary>The diagonal of the L-stable scheme of two stages and second order that diffusion takes (Alexander 1977).</summary>
    static readonly double Diagonal = 1 - Math.Sqrt(0.5);

    readonly PointState state;
    readonly SemiImplicitWater? water;
    readonly ICarrier carrier;
    readonly CarriedSpecies? species;
    readonly (IStageSolver Solver, Field Known)? diffusion;
    double lastStep;

    /// <summary>Collective.</summary>
    /// <param name="diffusion">Null if nothing diffuses.</param>
    public SislStepper(
        DgOperator equations, Problem problem, double theta, SolverSettings solver, IStageSolver? diffusion, RungeKutta yardstick, StepControl control,
        double start) : base(equations, yardstick, control, start)
    {
        var atlas = new Atlas(equations.Solution.Space);
        state = new(equations.Solution, atlas);
        water = problem.Motion is WaterMotion ? new(equations, problem, atlas, state, theta, solver) : null;
        carrier = water ?? (ICarrier)new GivenCarrier(equations.Solution, problem.Motion, atlas);
        species = problem.Species.Count > 0 ? new(problem, atlas, state, carrier) : null;
        if (diffusion is null) return;
        this.diffusion = (diffusion, equations.Space.NewField(problem.Fields.Count));
        equations.Terms = Terms.All & ~Terms.Diffusion;
    }

    public override int Stages => water?.Passes ?? 1;

    public override bool IsAlwaysStable => true;

    public override bool Solves => water is not null || diffusion is not null;

    public override SolverStatistics Statistics
    {
        get => field + (water?.Solver.Statistics ?? default) + (diffusion?.Solver.Statistics ?? default);
        protected set
        {
            field = value;
            water?.Solver.Statistics = default;
            diffusion?.Solver.Statistics = default;
        }
    }

    public override LinearSystem? FirstSystem(double target)
    {
        double step = (target - Time) / Count(target - Time, StepTowards(target));
        state.Load();
        return water?.FirstSystem(Time, step) ?? diffusion?.Solver.FirstSystem(new(Time + Diagonal * step, Diagonal * step, Equations.State), Equations.State);
    }

    protected override void Take(double step)
    {
        state.Load();
        species?.Lift();
        carrier.Advance(Time, step);
        Equations.Phases.End(Phase.Interior);
        species?.Carry(Time, step, Equations.Inflow.Settled);
        Equations.Phases.End(Phase.Trajectories);
        state.Store();
        if (diffusion is (IStageSolver solver, Field known)) Diffuse(solver, known, step);
        Equations.Conclude(Time + step);
    }

    void Diffuse(IStageSolver solver, Field known, double step)
    {
        // Landing makes equal steps differ by the rounding of the clock, and each new one would cost new factors.
        lastStep = Math.Abs(step - lastStep) <= 1e-11 * step ? lastStep : step;
        (ISpace space, double stage, double stretch) = (Equations.Space, Diagonal * lastStep, (1 - Diagonal) / Diagonal);
        space.Copy(Equations.State, known);
        solver.Solve(new(Time + stage, stage, known), Equations.State, lastStep - stage);
        Vectors.Combine(stretch, space.Values(Equations.State), 1 - stretch, space.Values(known));
        solver.Solve(new(Time + step, stage, known), Equations.State, stage);
    }
}
