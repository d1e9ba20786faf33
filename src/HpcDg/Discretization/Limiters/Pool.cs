using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Species that only turn into one another and whose sum is the same everywhere, as those of a plankton model often are. Limiting each on
/// its own would spoil the sum, so all are limited as hard as the one that needs it most.
/// </summary>
internal sealed unsafe class Pool(int[] members, double total)
{
    const double Rounding = 1e-13;

    /// <summary>A member whose departures are below this share of the total cannot show in the sum, and holds back no other.</summary>
    const double Negligible = 1e-16;

    /// <summary>Collective. Null unless the species that react form one.</summary>
    public static Pool? Of(Problem problem, DgSolution solution, double time)
    {
        int[] members = [.. Enumerable.Range(0, problem.Species.Count).Where(k => !problem.Species[k].WholeRate.IsZero)];
        if (members.Length < 2 || !Cancel([.. members.Select(k => problem.Species[k].WholeRate)])) return null;

        (DgSpace space, Workspace work, Interval range) = (solution.Space, solution.Work, Interval.Empty);
        var sum = new PlaceFunction([members.Select(k => problem.Species[k].Initial).Aggregate((a, b) => a + b)], time);
        foreach (Batch batch in space.Batches)
        {
            sum.Evaluate(space.Geometry, batch, batch.Operator.Rule.Points, work.Values, work.Room);
            foreach (double value in new Span<double>(work.Values, batch.Operator.Points * Width)) range = range.With(value);
        }
        (double least, double most) = (-space.Ranks.Max(-range.Low), space.Ranks.Max(range.High));
        return most - least < Rounding * most ? new(members, most) : null;
    }

    /// <summary>Lowers the members' shares to the least of them.</summary>
    /// <param name="shares">For each species, <paramref name="count"/> shares that a limiter would leave of something.</param>
    /// <param name="sizes">For each species, how large that is as a concentration.</param>
    public void Level(Lanes* shares, int count, Lanes* sizes)
    {
        Lanes least = Lanes.One;
        foreach (int k in members)
        {
            for (int i = k * count; i < (k + 1) * count; i++) least = IfPositive(sizes[k] - All(Negligible * total), Min(least, shares[i]), least);
        }
        foreach (int k in members)
        {
            for (int i = k * count; i < (k + 1) * count; i++) shares[i] = Min(shares[i], least);
        }
    }

    /// <summary>Brings each member's content within its bounds at the cost of the largest, as a reaction would.</summary>
    public void Settle(SpeciesBounds bounds, Lanes volume, Lanes* contents, Lanes* made)
    {
        Lanes cut = default, largest = All(double.MinValue);
        foreach (int k in members)
        {
            Lanes kept = Limits.Of(bounds[k]).Times(volume).Clamp(contents[k]);
            (cut, made[k], contents[k], largest) = (cut + (contents[k] - kept), made[k] - (contents[k] - kept), kept, Max(largest, kept));
        }
        foreach (int k in members)
        {
            Lanes paid = IfPositive(largest - contents[k], Lanes.Zero, cut);
            (cut, made[k], contents[k]) = (cut - paid, made[k] + paid, contents[k] + paid);
        }
    }

    /// <summary>Whether some rates add up to nothing, as far as a few arbitrary states tell.</summary>
    static bool Cancel(Expr[] rates)
    {
        List<string> names = [.. rates.SelectMany(rate => rate.Variables).Distinct().Order(StringComparer.Ordinal)];
        return Enumerable.Range(1, 3).All(trial =>
        {
            double[] values = [.. rates.Select(rate => rate.Evaluate(name => Math.Abs(Math.Sin(trial + 7.3 * names.IndexOf(name)))))];
            return Math.Abs(values.Sum()) <= Rounding * values.Sum(Math.Abs);
        });
    }
}
