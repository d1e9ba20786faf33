using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases.Advice;

/// <summary>
/// Finds a field that has grown far beyond all that the case gives it, and is still finite. That is an instability for certain only if
/// the field also swings both ways, under a step that is not known to be safe. Every member is collective.
/// </summary>
internal sealed class GrowthWatch
{
    const double Unstable = 100, Suspicious = 1e6;

    /// <summary>A field swings both ways if its lesser extreme is this share of its greater.</summary>
    const double Swing = 0.1;

    readonly Simulation simulation;

    /// <summary>Of each conserved variable: its largest value, then minus its least; its largest magnitude so far; and that at the start.</summary>
    readonly double[] extremes, peaks, first;

    readonly double?[] given;
    readonly int firstSpecies;

    /// <summary>What a concentration is multiplied by in the state, at most.</summary>
    readonly double height = 1;

    bool isOverstepped;

    public GrowthWatch(Simulation simulation)
    {
        (this.simulation, int count) = (simulation, simulation.Problem.Fields.Count);
        (extremes, first, given, firstSpecies) = (new double[2 * count], new double[count], new double?[count], count - simulation.Problem.Species.Count);
        simulation.Space.Largest(simulation.Equations.State, first);
        peaks = [.. first];
        if (simulation.Equations.Bed is not { } bed) return;
        Span<double> depth = [0];
        simulation.Space.Largest(bed, depth);
        height = depth[0] + first[0];
    }

    Communicator Ranks => simulation.Space.Ranks;

    /// <summary>The ranks confer only if the step is too long.</summary>
    public void Sample()
    {
        (Stepper stepper, TimeSettings time) = (simulation.Stepper, simulation.Settings.Time);
        isOverstepped |= !stepper.IsAlwaysStable && simulation.Scheme != Scheme.Sisl && (time.Cfl > 1 || time.Step?.Value > stepper.StableStep);
        Measure(onAllRanks: isOverstepped);
        if (!isOverstepped || Greatest(Unstable) is not { } v || !Swings(v)) return;
        throw Failures.At(stepper.Time, $"the steps are unstable: {Describe(v)}, and swings both ways. " + (time.Step is { } step
            ? $"Lower time.dt from {step.Value:G4} to {stepper.StableStep:G3}, or leave it out."
            : "Lower time.cfl to 1, or leave it out."));
    }

    public string? Warning()
    {
        Measure(onAllRanks: true);
        if (simulation.Settings.Time.IsSteady || Greatest(Suspicious) is not { } v) return null;
        return Swings(v)
            ? $"{Describe(v)}, and swings both ways. If its equation does not do so, the run is unstable: shorten the step, or try another time.scheme."
            : $"{Describe(v)}. If that is not meant, check the signs of its source and reactions, and whether the flow converges.";
    }

    /// <summary>The present magnitude of each variable, over the largest that it has had.</summary>
    public double[] SharesOfPeaks()
    {
        Measure(onAllRanks: true);
        Ranks.Reduce(peaks, Reduction.Max);
        return [.. peaks.Select((peak, v) => Size(v) / peak)];
    }

    double Size(int v) => Math.Max(extremes[2 * v], extremes[2 * v + 1]);

    bool Swings(int v) => Math.Min(extremes[2 * v], extremes[2 * v + 1]) > Swing * Size(v);

    string Describe(int v) => $"{simulation.Solution.Fields[v]} has grown to {Size(v) / Given(v):G2} times "
        + (v < firstSpecies ? "the depth" : "the most that the case gives");

    void Measure(bool onAllRanks)
    {
        Span<double> state = simulation.Space.Values(simulation.Equations.State);
        Array.Clear(extremes);
        for (int at = 0, v = 0; at < state.Length; at += LaneArithmetic.Width, v = v + 1 < peaks.Length ? v + 1 : 0)
        {
            foreach (double value in state.Slice(at, LaneArithmetic.Width))
            {
                if (value > extremes[2 * v]) extremes[2 * v] = value;
                if (-value > extremes[2 * v + 1]) extremes[2 * v + 1] = -value;
            }
        }
        if (onAllRanks) Ranks.Reduce(extremes, Reduction.Max);
        for (int v = 0; v < peaks.Length; v++) peaks[v] = Math.Max(peaks[v], Size(v));
    }

    /// <summary>Eta or else the largest species, if it has grown by a factor. Species turn into one another, so the others tell nothing.</summary>
    int? Greatest(double factor)
    {
        if (firstSpecies > 0 && height > 0 && Size(0) > factor * Given(0) && Swings(0)) return 0;
        if (firstSpecies == peaks.Length) return null;
        int largest = firstSpecies;
        for (int v = firstSpecies; v < peaks.Length; v++) largest = Size(v) > Size(largest) ? v : largest;
        return Size(largest) > factor * first[largest] && Given(largest) > 0 && Size(largest) > factor * Given(largest) ? largest : null;
    }

    double Given(int v) => given[v] ??= v < firstSpecies ? height : Math.Max(first[firstSpecies..].Max(), height * Supply(v - firstSpecies));

    /// <summary>A bound on what boundaries and sources could give a species if there were none of any. It is infinite where the formulas do not tell.</summary>
    double Supply(int k)
    {
        (Problem problem, TimeSettings time) = (simulation.Problem, simulation.Settings.Time);
        if (problem.PointSources.Any(source => !source.Loads[k].IsZero) || problem.Boundaries.Any(boundary => boundary.Diffusion[k].IsSource))
            return double.PositiveInfinity;
        HashSet<string> species = [.. problem.Fields.Skip(firstSpecies)];
        Expr[] supplies =
        [
            (time.End - time.Start) * simulation.Chemistry.Rate(problem, k),
            .. problem.PointSources.Select(source => source.Concentrations[k]),
            .. problem.Boundaries.SelectMany(boundary => new[] { boundary.Inflow[k], boundary.Diffusion[k].Given })
                .Where(inflow => !inflow.Equals(problem.Species[k].Initial) || inflow.Variables.Contains(PointFunction.Time)),
        ];
        return supplies
            .Select(supply => Interval.Of(supply, name =>
                species.Contains(name) ? new(0, 0) : name == PointFunction.Time ? new(time.Start, time.End) : Interval.Everything))
            .Max(range => Math.Max(range.High, -range.Low));
    }
}
