using HpcDg.Formulas;

namespace HpcDg.Physics.Chemistry;

/// <summary>Says what went wrong at a point where the chemistry could go no further.</summary>
internal static class Breakdown
{
    const int ReactionsNamed = 3;

    /// <param name="values">The time, surroundings and species of its last good state.</param>
    /// <param name="isExhausted">Whether it ran out of steps, and not out of length for them.</param>
    public static string Explain(Network network, Dictionary<string, double> values, string place, bool isExhausted)
    {
        double time = values[PointFunction.Time];
        Dictionary<string, double> later = new(values) { [PointFunction.Time] = time + 1e-12 * Math.Abs(time) + 1e-200 };
        (Process Process, double Rate)[] fastest =
        [
            .. network.Processes.Select(process => (process, Rate: RateOf(process)))
                .OrderBy(entry => double.IsFinite(entry.Rate)).ThenByDescending(entry => Math.Abs(entry.Rate)),
        ];

        double[] change = new double[network.Species.Count];
        foreach ((Process process, double rate) in fastest)
        {
            foreach ((int species, double share) in process.Changes) change[species] += share * rate;
        }
        bool isFinite = double.IsFinite(fastest[0].Rate);
        int culprit = isFinite ? Enumerable.Range(0, change.Length).MaxBy(Urgency) : fastest[0].Process.Changes.MinBy(term => term.Change).Species;
        string name = network.Species[culprit];
        string cause = !isFinite ? "has a rate that is not finite"
            : isExhausted ? $"needs more than {Rosenbrock.MostSteps:N0} steps: loosen transport.tolerance, shorten time.dt or smooth its rates"
            : "changes faster than any step can follow";
        return $"the chemistry fails in {place}, where {name} = {values[name]:G6} {cause}. The fastest reactions:"
            + string.Concat(fastest.Take(ReactionsNamed).Select(entry => $"\n    {entry.Process.Label}, at a rate of {entry.Rate:G4}"));

        // A rate may lose its value with time alone, which the last good state is just short of.
        double RateOf(Process process) => process.Rate.Evaluate(variable => later[variable]) is var next && !double.IsFinite(next)
            ? next
            : process.Rate.Evaluate(variable => values[variable]);

        double Urgency(int species) => Math.Abs(change[species]) / (Math.Abs(values[network.Species[species]]) + 1e-200);
    }
}
