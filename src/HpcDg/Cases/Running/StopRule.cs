using System.Diagnostics;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Running;

/// <summary>When this rank wants the run to stop. Its vote travels with the rates of each step, so agreeing costs no message.</summary>
internal sealed class StopRule(RunRequest request, Simulation simulation, RunTimes times)
{
    /// <summary>Until a checkpoint has been timed, the disk is taken to be this slow.</summary>
    const double BytesPerSecond = 50e6;

    /// <summary>For the summary, the report and the end of the process: this many seconds, but no more than this share of the limit.</summary>
    const double Closing = 10, ClosingShare = 0.1;

    /// <summary>A steady run has no state to keep before it has its answer, so a job that stopped itself would never get there.</summary>
    readonly double? limit = simulation.Settings.Time.IsSteady ? null : simulation.Settings.Checkpoint.WallLimit;

    readonly double checkpointGuess = sizeof(double) / BytesPerSecond * simulation.Space.GlobalNodes * simulation.Solution.Variables;
    double lastVote = Stopwatch.GetElapsedTime(request.Launched).TotalSeconds, longestLap;

    /// <summary>Collective. For where no step carries the votes. The wall limit always waits for a step, so that every job gets on.</summary>
    public StopCause Poll()
    {
        Span<long> isSignalled = [request.Stop.IsCancellationRequested ? 1 : 0];
        simulation.Space.Ranks.Reduce(isSignalled, Reduction.Max);
        return isSignalled[0] == 0 ? StopCause.None : StopCause.Signal;
    }

    /// <summary>Goes on only if two more of the longest steps so far, with their output, and two checkpoints would fit the limit.</summary>
    public StopCause Vote()
    {
        if (request.Stop.IsCancellationRequested) return StopCause.Signal;
        if (limit is not { } seconds) return StopCause.None;
        double now = Stopwatch.GetElapsedTime(request.Launched).TotalSeconds;
        (longestLap, lastVote) = (Math.Max(longestLap, now - lastVote), now);
        double checkpoint = times.LongestCheckpoint > TimeSpan.Zero ? times.LongestCheckpoint.TotalSeconds : checkpointGuess;
        return now + 2 * (longestLap + checkpoint) + Math.Min(Closing, ClosingShare * seconds) < seconds ? StopCause.None : StopCause.WallLimit;
    }
}
