using System.Diagnostics;
using HpcDg.Cases;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>A run of a study, taken to its end without writing anything.</summary>
/// <param name="Failure">Why it did not get there, or null.</param>
internal sealed record Trial(Rung Rung, long Steps, double Seconds, string? Failure)
{
    /// <summary>Against the exact solution, for each field that has one.</summary>
    public IReadOnlyList<ErrorNorms?> Errors { get; init; } = [];

    /// <summary>Each field at the probes.</summary>
    public double[][] Samples { get; init; } = [];

    /// <summary>Steps are shortened to land on output times, so this is what rates are measured by.</summary>
    public double? MeanStep => Failure is null && Rung.Plan.Scheme is not null ? Rung.Plan.Duration / Steps : null;

    /// <summary>Collective.</summary>
    /// <param name="probes">Null to measure against the exact solution.</param>
    public static Trial Run(Rung rung, Communicator ranks, Func<Simulation, Probes>? probes)
    {
        var clock = Stopwatch.StartNew();
        using var simulation = new Simulation(rung.Settings, ranks, _ => { });
        Stepper stepper = simulation.Stepper;
        try
        {
            do
            {
                if (!simulation.TryAdvance(simulation.NextOutput(stepper.Time))) return Run(rung with { Settings = rung.Settings.WithStrang() }, ranks, probes);
            }
            while (stepper.Time < rung.Settings.Time.End);
            simulation.Method.RefreshView(stepper.Time);
        }
        catch (RunFailedException failure)
        {
            return new(rung, stepper.Steps, clock.Elapsed.TotalSeconds, failure.Message);
        }

        var trial = new Trial(rung, stepper.Steps, clock.Elapsed.TotalSeconds, null);
        return probes is null
            ? trial with { Errors = [.. simulation.Statistics().Select(field => field.Error)] }
            : trial with { Samples = probes(simulation).Sample(simulation.View) };
    }
}
