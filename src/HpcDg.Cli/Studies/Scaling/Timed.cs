using System.Diagnostics;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cli.Studies.Scaling;

/// <summary>Some steps of a case, taken without writing anything.</summary>
/// <param name="Setup">The seconds before them, warming up included.</param>
/// <param name="Iterations">Of all their linear solves.</param>
internal sealed record Timed(long Steps, double Setup, long Iterations, RankLoad[] Loads, Placement Placement, Network? Network)
{
    public int Ranks => Loads.Length;

    public long Elements => Loads.Sum(load => load.Elements);

    /// <summary>In seconds, on the slowest rank.</summary>
    public double Step => Loads.Max(load => load.Traffic.Seconds) / Steps;

    /// <summary>The seconds of a step in which each rank does not wait.</summary>
    public IEnumerable<double> Busy => Loads.Select(load => (load.Traffic.Seconds - load.Traffic.HaloWait - load.Traffic.CollectiveWait) / Steps);

    /// <summary>For one step of the mean rank.</summary>
    public double Mean(Func<RankTraffic, double> count) => Loads.Average(load => count(load.Traffic)) / Steps;

    /// <summary>Collective.</summary>
    public static Timed Run(Case settings, int steps, Communicator ranks) =>
        TryRun(settings, steps, ranks) ?? TryRun(settings.WithStrang(), steps, ranks)!;

    /// <summary>Null if the chemistry has to be split.</summary>
    static Timed? TryRun(Case settings, int steps, Communicator ranks)
    {
        var setup = Stopwatch.StartNew();
        if (settings.Time.IsSteady)
        {
            // There is only the one step, so a twin warms up.
            using var twin = new Simulation(settings, ranks, _ => { });
            Advance(twin, 1);
        }
        using var simulation = Simulation.ToRun(settings, ranks, _ => { });
        if (!settings.Time.IsSteady && (simulation.StartsStiff || !Advance(simulation, Baseline.WarmUpSteps))) return null;
        Stepper stepper = simulation.Stepper;
        (long stepsBefore, long iterationsBefore) = (stepper.Steps, stepper.Statistics.Iterations);

        // The reduction also starts all clocks together.
        Span<double> setupSeconds = [setup.Elapsed.TotalSeconds];
        ranks.Reduce(setupSeconds, Reduction.Max);
        var stepping = new Traffic(ranks);
        stepping.Start();
        bool hasAdvanced = Advance(simulation, steps);
        stepping.Stop();
        if (!hasAdvanced) return null;
        if (stepper.Steps == stepsBefore) throw new RunFailedException("The case has ended before a step was timed. Raise time.end.");
        return new(
            stepper.Steps - stepsBefore, setupSeconds[0], stepper.Statistics.Iterations - iterationsBefore,
            RankLoad.OfAllRanks(simulation.Solution.Mesh, stepping, ranks), Placement.Of(ranks), ranks.Size > 1 ? Network.Measure(ranks) : null);
    }

    /// <summary>It stops short at the end of the case. Returns false if the chemistry has to be split.</summary>
    static bool Advance(Simulation simulation, int steps)
    {
        TimeSettings time = simulation.Settings.Time;
        for (int step = 0; step < steps && (time.IsSteady || simulation.Stepper.Time < time.End); step++)
        {
            if (!simulation.TryAdvance(simulation.NextOutput(simulation.Stepper.Time))) return false;
        }
        return true;
    }
}
