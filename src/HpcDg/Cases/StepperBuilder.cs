using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Chooses the time scheme where the case does not, and wires its stepper.</summary>
internal sealed class StepperBuilder(Case settings, Problem problem, DgOperator equations)
{
    readonly TimeSettings time = settings.Time;
    readonly int degree = equations.Solution.Space.HighestDegree;

    /// <summary>Collective. The stepper has begun, with <paramref name="target"/> as its first output. A steady one has no scheme.</summary>
    public (Scheme?, Stepper) Build(double target)
    {
        if (time.Step is { } step && (time.End - time.Start) / step.Value > Stepper.MostSteps)
            throw new InputException(step.Where, $"time.dt = {step.Value} would take more than the limit of {Stepper.MostSteps:0e0} steps.");

        Scheme? scheme = time.IsSteady ? null : time is { Scheme: Scheme.Theta, Theta: 0 } ? Scheme.Euler : time.Scheme ?? DefaultScheme();
        Stepper stepper = scheme switch
        {
            null => new SteadyStepper(equations, StageSolver(diffusionAlone: false), Explicit(), IsLinear, time.Start),
            Scheme.BackwardEuler => Implicit(Tableau.Theta(1), Explicit()),
            Scheme.Theta => Implicit(Tableau.Theta(time.Theta), Explicit(time.Theta < 0.5 ? Scheme.Euler : null)),
            Scheme.TrBdf2 => Implicit(Tableau.TrBdf2, Explicit()),
            Scheme.Imex => Implicit(Tableau.Imex, Explicit(Scheme.Ssprk2)),
            _ => new ExplicitStepper(equations, Explicit(scheme), Control(), time.Start),
        };
        stepper.Begin(target);
        return (scheme, stepper);
    }

    bool IsLinear => Coupling.Tiers(problem, diffusionAlone: false).All(tier => tier.Dependence != Dependence.Nonlinear);

    static bool Varies(params IEnumerable<Expr> formulas) => formulas.Any(formula => formula.Variables.Contains(PointFunction.Time));

    Scheme DefaultScheme() => settings.Solver is null ? RungeKutta.DefaultFor(degree) : Scheme.TrBdf2;

    RungeKutta Explicit(Scheme? scheme = null) => RungeKutta.Of(scheme ?? RungeKutta.DefaultFor(degree), degree);

    ImplicitStepper Implicit(Tableau tableau, RungeKutta yardstick)
    {
        (StepControl control, Curvature? curvature, bool isSplit) = (Control(), null, tableau.Explicit is not null);
        if (time is { Step: null, Cfl: null })
        {
            DgSolution solution = equations.Solution;
            curvature = new(solution, new(solution, problem), tableau.IsSecondOrder ? Curvature.SecondOrderAngle : Curvature.FirstOrderAngle);
            // A solution at rest has no curvature to warn of what is coming.
            bool isForced = control.IsForced || (problem.Motion is not WaterMotion && (control.LooksAhead || Varies(problem.Boundaries.SelectMany(
                boundary => boundary.Inflow.Concat(boundary.Diffusion.Select(condition => condition.Given))))));
            control = control with { IsForced = isForced, LooksAhead = control.LooksAhead && (isSplit || !tableau.IsAStable) };
        }
        return new(equations, StageSolver(diffusionAlone: isSplit), tableau, yardstick, control, curvature, time.Start);
    }

    NewtonStageSolver StageSolver(bool diffusionAlone) => new(
        equations, problem, diffusionAlone, settings.Space.Diffusion == DiffusionScheme.Ldg ? 2 : 1, settings.Solver?.Value ?? new SolverSettings());

    StepControl Control() => new(
        time.Step?.Value,
        time.Cfl ?? StepControl.DefaultCfl,
        IsForced: problem.Motion is not WaterMotion && Varies(problem.Sources),
        LooksAhead: Varies(problem.Species.Select(species => species.Diffusivity)) || problem.Motion switch
        {
            VelocityMotion velocity => Varies(velocity.U, velocity.V, problem.SourceRate),
            StreamfunctionMotion stream => Varies(stream.Streamfunction, problem.SourceRate),
            _ => Varies(problem.SourceRate),
        },
        IsGradual: problem.Species.Any(species => problem.SourceRate.Variables.Contains(species.Name)));
}
