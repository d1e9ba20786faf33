using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Time;

namespace HpcDg.Cases.Advice;

/// <summary>
/// An implicit scheme takes stiff reactions at any step that the case names, and nothing holds its error. This finds whether the species
/// bend within such steps. The first is passed over, as fast species rightly jump to their balance in it. Every member is collective.
/// </summary>
internal sealed class LongStepWatch(Simulation simulation)
{
    /// <summary>Of a species' second difference in time to its peak: an error of about 1 % a step at first order, and at second.</summary>
    const double FirstOrderBend = 0.02, SecondOrderBend = 0.2;

    readonly Curvature curvature = new(simulation.Equations, new(simulation.Equations, simulation.Problem), angle: 0, first: 0);
    readonly Field before = simulation.Space.NewField(simulation.Equations.State.Variables);
    (double Bend, double Time, int Variable) worst;
    double time = simulation.Stepper.Time, longest, stiffness;
    long steps;

    public static LongStepWatch? For(Simulation simulation) =>
        simulation is { Stepper: ImplicitStepper { IsAlwaysStable: true, FollowsCurvature: false, Strang: null }, Adapter: null }
            && simulation.Problem.Species.Any(species => species.Rate.Variables.Contains(species.Name))
            ? new(simulation)
            : null;

    public void Sample()
    {
        (IEquations equations, double step) = (simulation.Equations, simulation.Stepper.Time - time);
        (time, longest, stiffness) = (simulation.Stepper.Time, Math.Max(longest, step), Math.Max(stiffness, step * simulation.Stepper.Rates.Sources));
        if (++steps > 1) curvature.Observe(before, equations.State, step);
        if (steps > 2 && curvature.Sharpest.Bend * step * step is var bend && bend > worst.Bend) worst = (bend, time, curvature.Sharpest.Variable);
        equations.Space.Copy(equations.State, before);
    }

    public string? Warning()
    {
        bool isSecondOrder = simulation.Scheme == Scheme.TrBdf2 || simulation is { Scheme: Scheme.Theta, Settings.Time.Theta: 0.5 };
        if (stiffness <= 1 || (steps > 2 && worst.Bend <= (isSecondOrder ? SecondOrderBend : FirstOrderBend))) return null;
        string evidence = steps > 2 ? $": near t = {worst.Time:G6}, {simulation.Solution.Fields[worst.Variable]} turns sharply within one" : "";
        return $"Steps of {longest:G4} by {Setting.WordFor(simulation.Scheme!.Value)} are stable, but too long to follow the reactions{evidence}. "
            + (simulation.Settings.Mesh.Box is null
                ? "Shorten them, or set time.splitting = \"strang\", which holds the reactions to a tolerance."
                : "Without time.scheme, time.dt and time.splitting, a box is held to a tolerance.");
    }
}
