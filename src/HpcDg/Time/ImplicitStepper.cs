using HpcDg.Algebra.Matrices;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;

namespace HpcDg.Time;

/// <summary>The one driver of diagonally implicit and additive schemes. It changes its step seldom, since each new one costs new factors.</summary>
/// <remarks>Under IMEX, the operator's own <see cref="IEquations.Terms"/> are the explicit ones, and so set the stable step.</remarks>
internal sealed class ImplicitStepper : SolvingStepper
{
    /// <summary>A new step is this share of what is allowed, and is kept until it is too long or has fallen to <see cref="Outgrown"/>.</summary>
    const double Margin = 0.9, Outgrown = 0.65;

    /// <summary>The fastest reactions come into balance within this many steps, each a fixed share longer than the last.</summary>
    const int TransientSteps = 20_000;

    /// <summary>A step must be this share of the time at the start, to show on the clock.</summary>
    const double ClockShare = 1e-14;

    readonly Tableau tableau;
    readonly Curvature? curvature;
    readonly Field first, known;
    readonly Field[] implicitRates, explicitRates;
    readonly double shortest;
    double held, lastStep;

    /// <param name="curvature">What sets the step where the case does not.</param>
    public ImplicitStepper(
        IEquations equations, IStageSolver solver, Tableau tableau, RungeKutta scheme, StepControl control, Curvature? curvature, double start)
        : base(equations, solver, scheme, control, start)
    {
        (this.tableau, this.curvature, first, known) = (tableau, curvature, NewField(), NewField());
        shortest = ClockShare * Math.Abs(start);
        implicitRates = [.. tableau.Implicit.Select(_ => NewField())];
        explicitRates = [.. tableau.Explicit?.Select(_ => NewField()) ?? []];
    }

    public override int Stages => tableau.Solves;

    public override bool IsAlwaysStable => tableau is { IsAStable: true, Explicit: null };

    public bool FollowsCurvature => curvature is not null;

    protected override double FreeStep => curvature is null ? base.FreeStep
        : IsAlwaysStable ? Math.Max(shortest, curvature.StepBeside(StableStep))
        : Math.Min(base.FreeStep, curvature.StepBeside(StableStep));

    protected override bool MayCreep => IsAlwaysStable && FollowsCurvature && Steps < TransientSteps;

    public override void Save(Dictionary<string, double> carried)
    {
        base.Save(carried);
        if (held > 0 && double.IsFinite(held)) carried["held_step"] = held;
    }

    public override void Resume(double time, long steps, IReadOnlyDictionary<string, double> carried)
    {
        base.Resume(time, steps, carried);
        held = carried.GetValueOrDefault("held_step");
        curvature?.Step = held;
    }

    public override LinearSystem FirstSystem(double target)
    {
        double step = (target - Time) / Count(target - Time, StepTowards(target));
        Space.Copy(State, first);
        return Solver.FirstSystem(Prepare(stage: 1, step, counted: 0), State);
    }

    protected override double Choose(double longest)
    {
        if (Control.Fixed is not null || held == 0) return held = longest;
        return held <= longest && held >= Outgrown * longest ? held : held = Margin * longest;
    }

    protected override void Solve(double step)
    {
        // Landing makes equal steps differ by the rounding of the clock.
        double end = Math.Abs(Time) + step;
        if (Math.Abs(step - lastStep) <= Math.Min(16 * (Math.BitIncrement(end) - end), 1e-6 * step)) step = lastStep;
        lastStep = step;

        Space.Copy(State, first);
        for (int stage = 1; stage <= tableau.Solves; stage++)
        {
            ImplicitStage equation = Prepare(stage, step, counted: step);
            Solver.Solve(equation, State, step * tableau.Weight(stage));
            if (stage == tableau.Solves) break;

            // Taken from the stage's own equation, the rates do not magnify what the solver has left in the stiff modes.
            Space.Copy(State, implicitRates[stage]);
            Vectors.AddScaled(-1, Space.Values(known), Space.Values(implicitRates[stage]));
            Vectors.Scale(1 / equation.Step, Space.Values(implicitRates[stage]));
        }
        curvature?.Observe(first, State, step);
    }

    /// <summary>Evaluates what a stage needs of the one before, which is the present state, and sums its known part.</summary>
    /// <param name="counted">The step, as the budgets count it.</param>
    ImplicitStage Prepare(int stage, double step, double counted)
    {
        int before = stage - 1;
        if (before == 0 && tableau.Weight(0) != 0) Solver.Evaluate(Time, State, implicitRates[0], counted * tableau.Weight(0));
        if (tableau.Explicit is { } partner)
            Equations.Evaluate(Time + step * tableau.Time(before), State, explicitRates[before], counted * partner[^1][before]);

        Space.Copy(first, known);
        AddRates(step, tableau.Implicit[before], implicitRates);
        AddRates(step, tableau.Explicit?[before], explicitRates);
        return new(Time + step * tableau.Time(stage), step * tableau.Diagonal, known);
    }

    void AddRates(double step, ReadOnlySpan<double> shares, Field[] rates)
    {
        for (int k = 0; k < shares.Length; k++)
        {
            if (shares[k] != 0) Vectors.AddScaled(step * shares[k], Space.Values(rates[k]), Space.Values(known));
        }
    }
}
