using System.Diagnostics;
using System.Text.Json;
using HpcDg.Discretization.Stages;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Cases.Running;

/// <summary>Where the wall time of a run goes, on this rank.</summary>
internal sealed class RunTimes(Communicator ranks)
{
    readonly long began = Stopwatch.GetTimestamp();
    TimeSpan setup;

    public Traffic Stepping { get; } = new(ranks);

    public Stopwatch Writing { get; } = new();

    /// <summary>Zero until a checkpoint has been written.</summary>
    public TimeSpan LongestCheckpoint { get; set; }

    /// <summary>All the time so far that went neither into steps nor into output was set-up.</summary>
    public void EndSetup() => setup = Stopwatch.GetElapsedTime(began) - Stepping.Elapsed - Writing.Elapsed;

    /// <summary>Collective.</summary>
    public Timing Of(Simulation simulation)
    {
        double[] seconds = [setup.TotalSeconds, Stepping.Elapsed.TotalSeconds, Writing.Elapsed.TotalSeconds], phases = simulation.Equations.Phases.Seconds;
        ranks.Reduce(seconds, Reduction.Max);
        ranks.Reduce(phases, Reduction.Sum);
        double updates = simulation.NodeStages;
        return new(seconds[0], seconds[1], seconds[2], updates > 0 ? 1e9 * seconds[1] * ranks.Size / updates : 0,
            [.. Enum.GetNames<Phase>().Select(JsonNamingPolicy.SnakeCaseLower.ConvertName).Zip(phases.Select(total => total / ranks.Size))]);
    }
}
