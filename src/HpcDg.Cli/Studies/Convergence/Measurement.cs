using HpcDg.Discretization;
using MathNet.Numerics.RootFinding;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>The error of one field in one run.</summary>
/// <param name="Size">What the error is a power of: the time step, or the size of the cells over that of the first mesh's.</param>
/// <param name="Error">Null if the run failed, or has no finer one to be compared with.</param>
/// <param name="Rate">The power that the L2 error has followed since the run before.</param>
internal sealed record Measurement(string Field, Trial Trial, double Size, ErrorNorms? Error, double? Rate)
{
    /// <summary>An error below this is rounding, and has no rate.</summary>
    const double Rounding = 1e-14;

    public int Order => Trial.Rung.Order;

    /// <summary>By field, and then in the order of the trials.</summary>
    public static IEnumerable<Measurement> Of(Ladder ladder, IReadOnlyList<Trial> trials)
    {
        foreach ((int field, string name) in trials[0].Rung.Plan.Fields.Index())
        {
            if (ladder.Against == Yardstick.Exact && trials.Any(trial => trial is { Failure: null } && trial.Errors[field] is null))
                continue;
            Measurement? before = null;
            foreach ((int k, Trial trial) in trials.Index())
            {
                // With one level, the finer run is that of the next order.
                Trial? finer =
                    trials.ElementAtOrDefault(k + 1) is { Failure: null } next && (ladder.Levels == 1 || next.Rung.Level > 0) ? next : null;
                ErrorNorms? error = trial.Failure is not null ? null
                    : ladder.Against == Yardstick.Exact ? trial.Errors[field]
                    : finer is null ? null
                    : Probes.Difference(trial.Samples[field], finer.Samples[field]);
                double? rate =
                    trial.Rung.Level > 0 && before?.Error?.L2 is > Rounding and var coarse && error?.L2 is > Rounding and var fine
                    ? RateOf(coarse / fine, before.Size, Size(trial), ladder.Against == Yardstick.Exact ? null : Size(finer!))
                    : null;
                yield return before = new(name, trial, Size(trial), error, rate);
            }
        }

        double Size(Trial trial) => ladder.SweepsTime ? trial.MeanStep ?? double.NaN : Math.ScaleB(1, -trial.Rung.Level);
    }

    /// <summary>
    /// The power q by which errors C h^q fall by this ratio from size a to size b. With a third size c the ratio is one of differences,
    /// (a^q - b^q) / (b^q - c^q), which gives the same q only if the sizes fall by equal factors.
    /// </summary>
    public static double? RateOf(double ratio, double a, double b, double? c)
    {
        if (!(a > b) || c >= b) return null;
        if (c is not { } last) return Math.Log(ratio) / Math.Log(a / b);
        double Excess(double q) => Math.Log((Math.Pow(a / b, q) - 1) / (1 - Math.Pow(last / b, q)) / ratio);
        return Bisection.TryFindRoot(Excess, -30, 41, 1e-9, 100, out double rate) ? rate : null;
    }
}
