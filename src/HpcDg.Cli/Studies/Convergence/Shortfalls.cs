using HpcDg.Cases.Reading;
using HpcDg.Time;

namespace HpcDg.Cli.Studies.Convergence;

/// <summary>Says what may lie behind a rate on the finest mesh that is well short of the order's.</summary>
internal static class Shortfalls
{
    /// <summary>Under this error, rounding and the solvers' tolerances explain any rate.</summary>
    const double Floor = 1e-10;

    const double Stalled = 0.25, Slack = 0.6;

    public static IEnumerable<string> Of(Ladder ladder, IEnumerable<Measurement> rows) => ladder.SweepsTime ? [] :
        from row in rows
        where row is { Rate: not null, Error.L2: > Floor }
        group row by (row.Field, row.Order) into refinements
        let finest = refinements.Last()
        where finest.Rate < finest.Trial.Rung.ExpectedRate - Slack
        group finest by Cause(finest, ladder.Against) into alike
        let first = alike.First()
        select $"The rate of {first.Field} at order {first.Order} is {Math.Max(first.Rate!.Value, 0):F1}, not {first.Trial.Rung.ExpectedRate}"
            + $"{(alike.Count() > 1 ? $", and {alike.Count() - 1} more fall short likewise" : "")}. {alike.Key}";

    static string Cause(Measurement row, Yardstick against)
    {
        if (row.Rate < Stalled && against == Yardstick.Exact)
        {
            return "An error that does not fall means that the exact formula does not solve this case. Check it, and the boundaries: "
                + "a side without a condition is a wall, and a species enters with its 'inflow', by default 'initial'. '--against finer' needs no formula.";
        }
        if (row.Trial.Rung.Plan.Scheme is { } scheme && OrderOf(scheme) < row.Trial.Rung.ExpectedRate && row.Rate > OrderOf(scheme) - Slack)
        {
            return $"The error in time may have taken over, as {Setting.WordFor(scheme)} is of order {OrderOf(scheme)}. "
                + "Shorten the steps by time.cfl or time.dt, or choose a time.scheme of higher order.";
        }
        return "The full rate needs a smooth solution, and a mesh that resolves it. A front, a kink, a corner, a shore or a limiter lowers it.";
    }

    static int OrderOf(Scheme scheme) => scheme switch
    {
        Scheme.Euler or Scheme.BackwardEuler => 1,
        Scheme.Ssprk3 => 3,
        Scheme.Lsrk4 => 4,
        _ => 2,
    };
}
