namespace HpcDg.Cli.Studies.Scaling;

internal enum Status
{
    Measured,
    Oversubscribed,
    Failed,
    Missing,
    Model,
}

/// <summary>What one step takes, by measurement or by the model.</summary>
/// <param name="Imbalance">How much longer the busiest rank works than the mean, as a share of that.</param>
/// <param name="HaloWait">The mean rank's, as a share of the step; likewise <paramref name="CollectiveWait"/>.</param>
/// <param name="Neighbours">The most that a rank has. <paramref name="Messages"/> and <paramref name="Bytes"/> are the mean rank's.</param>
internal sealed record StepCost(
    long Elements, double Seconds, double Imbalance, double HaloWait, double CollectiveWait, int Neighbours, double Messages, double Bytes, double Iterations)
{
    /// <summary>Elements a second. Meshes cannot grow by just any factor, so weak points are compared by this as strong ones are.</summary>
    public double Throughput => Elements / Seconds;

    public static StepCost Of(Timed timed) => new(
        timed.Elements, timed.Step, timed.Busy.Max() / timed.Busy.Average() - 1,
        timed.Mean(traffic => traffic.HaloWait) / timed.Step, timed.Mean(traffic => traffic.CollectiveWait) / timed.Step,
        timed.Loads.Max(load => load.Traffic.Neighbours.Length), timed.Mean(traffic => traffic.Messages), timed.Mean(traffic => traffic.Bytes),
        (double)timed.Iterations / timed.Steps);
}

/// <summary>A line of the table.</summary>
/// <param name="Outcome">Null for the model.</param>
/// <param name="First">What it is compared with: the point of its kind on the fewest ranks that finished.</param>
internal sealed record ScalingRow(Point Point, StepCost? Cost, Outcome? Outcome, Timed? First)
{
    public Status Status => Outcome switch
    {
        null => Status.Model,
        { Timed: { } timed } => timed.Placement.IsOversubscribed ? Status.Oversubscribed : Status.Measured,
        _ => Outcome.IsMissing ? Status.Missing : Status.Failed,
    };

    /// <summary>The first point counts as its number of ranks.</summary>
    public double? Speedup => First is null ? null : First.Ranks * (Cost?.Throughput / StepCost.Of(First).Throughput);

    public double? Efficiency => Speedup / Point.Ranks;
}
