using HpcDg.Discretization.Reacting;

namespace HpcDg.Time;

/// <summary>
/// Strang's splitting: half a step of chemistry on either side of each step of the rest. The halves between two steps are taken as one,
/// so the chemistry keeps a clock of its own, which meets the run's at each output. It comes last, so fast species are shown in balance.
/// </summary>
/// <param name="isAlone">Whether nothing but the chemistry changes the state.</param>
internal sealed class Strang(ChemistryDriver chemistry, double start, bool isAlone)
{
    const string Clock = "reacted_until";

    double time = start;

    /// <summary>Whether a checkpoint is of a split run.</summary>
    public static bool Left(IReadOnlyDictionary<string, double> carried) => carried.ContainsKey(Clock);

    /// <summary>Whether a checkpoint lies between two outputs, with half a step of chemistry still to come.</summary>
    public static bool Lags(double time, IReadOnlyDictionary<string, double> carried) => carried.GetValueOrDefault(Clock, time) < time;

    /// <summary>Collective.</summary>
    public void Before(double from, double to) => Reach(isAlone ? to : from + (to - from) / 2);

    /// <summary>Collective.</summary>
    public void Reach(double later)
    {
        if (later > time && !chemistry.React(time, later)) throw Failures.At(chemistry.Failure!.Time, chemistry.Failure.Cause);
        time = later;
    }

    public void Save(Dictionary<string, double> carried) => carried[Clock] = time;

    public void Resume(double now, IReadOnlyDictionary<string, double> carried) => time = carried.GetValueOrDefault(Clock, now);
}
