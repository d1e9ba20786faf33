namespace HpcDg.Algebra.Preconditioners;

/// <summary>
/// A preconditioner, and perhaps a simpler one in reserve. A coarse correction can do harm, as it does to waves. So once the first is slow
/// the reserve gets a cycle, and from then on each cycle goes to the one that was faster when last used.
/// </summary>
internal sealed class Contest(IPreconditioner first, IPreconditioner? reserve = null)
{
    const int FirstReview = 30;

    // The residual's fall in one iteration. The reserve's starts at what counts as slow.
    double firstRate, reserveRate = 0.7;

    public IPreconditioner Leader => ReserveLeads ? reserve! : first;

    bool ReserveLeads => reserve is not null && reserveRate < firstRate;

    /// <summary>The iteration at which a new cycle must end. Cycles lengthen, since each end costs a method its memory.</summary>
    public int NextReview(int iteration) => reserve is null ? int.MaxValue : iteration + Math.Max(iteration, FirstReview);

    /// <summary>Notes the factor by which a cycle of the leader changed the residual.</summary>
    public void Record(double reduction, int iterations)
    {
        double rate = double.IsFinite(reduction) ? Math.Pow(reduction, 1.0 / Math.Max(iterations, 1)) : double.MaxValue;
        if (ReserveLeads) reserveRate = rate;
        else firstRate = rate;
    }
}
