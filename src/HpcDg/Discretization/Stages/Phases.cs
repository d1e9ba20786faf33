using System.Diagnostics;

namespace HpcDg.Discretization.Stages;

internal enum Phase
{
    HaloSend,
    Sides,
    Diffusion,
    Interior,
    HaloWait,
    Border,
    Limiter,
    StepControl,
    Assembly,
    Factor,
    Solve,
    Chemistry,
    Adapt,
    Trajectories,
}

/// <summary>A stopwatch that charges the time since its last reading to a phase of the step.</summary>
internal sealed class Phases
{
    readonly long[] ticks = new long[Enum.GetValues<Phase>().Length];
    long last;

    public double[] Seconds => [.. ticks.Select(count => (double)count / Stopwatch.Frequency)];

    /// <summary>While set, it is charged in place of the phases that end inside it.</summary>
    public Phase? Enclosing { get; set; }

    public void Start() => last = Stopwatch.GetTimestamp();

    /// <summary>Goes on from where another stands.</summary>
    public void Succeed(Phases earlier)
    {
        earlier.ticks.CopyTo(ticks, 0);
        last = earlier.last;
    }

    public void End(Phase phase)
    {
        long now = Stopwatch.GetTimestamp();
        ticks[(int)(Enclosing ?? phase)] += now - last;
        last = now;
    }
}
