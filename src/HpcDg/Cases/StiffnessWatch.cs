using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>
/// Watches a run that takes its reactions explicitly, and whose case leaves splitting open, for the moment at which they turn stiff.
/// That can be in the middle of a step, as when a reactant flows in, so a step that meets them is taken back. Every method is collective.
/// </summary>
internal sealed class StiffnessWatch
{
    /// <summary>Reactions are stiff if their rate, times the step that all else would allow, is beyond an explicit scheme's limit.</summary>
    const double Limit = 2;

    readonly IEquations equations;
    readonly Stepper stepper;
    readonly bool isStepFixed;

    /// <summary>Where the reactions' rate is a number. The stepper's rates also hold the forces on the water.</summary>
    readonly double? knownRate;

    readonly Snapshot? earlier;
    readonly Dictionary<string, double> carried = [];

    StiffnessWatch(Simulation simulation, double? knownRate)
    {
        (equations, stepper, isStepFixed, this.knownRate) = (simulation.Equations, simulation.Stepper, simulation.Settings.Time.Step is not null, knownRate);
        if (knownRate is null) earlier = new(equations);
    }

    /// <summary>Null if there is nothing to watch for.</summary>
    public static StiffnessWatch? For(Simulation simulation)
    {
        if (simulation.Settings.Time.Splitting is not null || simulation.Stepper is ImplicitStepper { IsAlwaysStable: true }) return null;
        IReadOnlyList<Species> species = simulation.Problem.Species;
        double? rate = Kinetics.Stiffness([.. species.Select(one => one.Name)], species.Select(one => one.Rate)).Constant;
        return rate == 0 ? null : new(simulation, rate);
    }

    public bool IsStiff(double target) => (knownRate ?? stepper.Rates.Sources) * stepper.SplitStep(target) > Limit;

    /// <summary>Takes a step, or else returns false and leaves all as it was.</summary>
    public bool TryAdvance(double target)
    {
        if (IsStiff(target)) return false;
        if (earlier is null)
        {
            stepper.Advance(target);
            return true;
        }

        (double time, long steps) = (stepper.Time, stepper.Steps);
        stepper.Save(carried);
        earlier.Remember();
        if (Passes(target)) return true;

        earlier.TakeBack();
        stepper.Resume(time, steps, carried);
        return false;
    }

    /// <summary>A failure that is not the reactions' doing will come again in the split run, and be reported then.</summary>
    bool Passes(double target)
    {
        stepper.MostSourceRate = Limit / stepper.SplitStep(target);
        try
        {
            stepper.Advance(target);
        }
        catch (RunFailedException)
        {
            return false;
        }
        return (isStepFixed ? RateAtEnd() : stepper.Rates.Sources) <= stepper.MostSourceRate;
    }

    /// <summary>A fixed step does not look ahead, and its last stage may lie well before its end.</summary>
    double RateAtEnd()
    {
        equations.Measure(stepper.Time);
        return equations.Watch.Fastest(equations.Space.Ranks).Sources;
    }
}
