using HpcDg.Cases.Adapting;
using HpcDg.Discretization;
using HpcDg.Physics.Chemistry;

namespace HpcDg.Cases.Advice;

/// <summary>Follows a run for the ways in which it can finish and yet mislead. It changes no state. Every member is collective.</summary>
internal sealed class Review(Simulation simulation)
{
    /// <summary>The state is looked at once in so many steps, and after the last.</summary>
    const int Stride = 32;

    /// <summary>An undershoot of more than this share of a species' peak would show in a picture.</summary>
    const double NotableUndershoot = 0.01;

    readonly GrowthWatch growth = new(simulation);
    readonly BoreWatch? bores = BoreWatch.For(simulation);
    readonly LongStepWatch? longSteps = LongStepWatch.For(simulation);

    /// <summary>After each step. It fails a run that is plainly unstable.</summary>
    public void Sample()
    {
        longSteps?.Sample();
        if (simulation.Stepper.Steps % Stride != 0 && simulation.Stepper.Time < simulation.Settings.Time.End) return;
        growth.Sample();
        bores?.Sample();
    }

    /// <param name="fields">At the end.</param>
    public string[] Warnings(IReadOnlyList<(string Name, FieldStatistics Statistics)> fields) =>
        [.. new[] { growth.Warning(), bores?.Warning(), longSteps?.Warning(), Undershoot(fields) }.OfType<string>()];

    string? Undershoot(IReadOnlyList<(string Name, FieldStatistics Statistics)> fields)
    {
        (Case settings, double[] left) = (simulation.Settings, growth.SharesOfPeaks());
        if (settings.Space.LimitsSpecies || settings.Mesh.Box is not null) return null;
        int first = fields.Count - simulation.Problem.Species.Count;
        double Depth(int v) => left[v] * -fields[v].Statistics.Min / Math.Max(-fields[v].Statistics.Min, fields[v].Statistics.Max);
        int[] negative = [.. Enumerable.Range(0, fields.Count).Skip(first).Where(v => Depth(v) > NotableUndershoot).OrderByDescending(Depth)];
        if (negative.Length == 0) return null;

        HashSet<string> concentrations = Positivity.Concentrations(simulation.Problem, simulation.Chemistry.Sources);
        if (negative.Where(v => concentrations.Contains(simulation.Problem.Fields[v])).ToArray() is not [var worst, .. var others]) return null;
        bool canLimit = !settings.Time.IsSteady && settings.Space.Diffusion != DiffusionScheme.Hdg && settings.Adapt is not DegreeSettings;
        string limiter = settings.Space.LimitsBores ? "[\"shock\", \"bounds\"]" : "\"bounds\"";
        return $"{fields[worst].Name} ends as low as {fields[worst].Statistics.Min:G3}, though it is never given a negative value"
            + (others.Length > 0 ? $", and {others.Length} more species end below zero. " : ". ")
            + $"The solution rings where it is sharper than the mesh. Refine the mesh{(canLimit ? $", or set space.limiter = {limiter}" : "")}.";
    }
}
