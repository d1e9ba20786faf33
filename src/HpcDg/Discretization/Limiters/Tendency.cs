using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Limiters;

/// <summary>Which bounds a species' own equation keeps, as far as its formulas prove it.</summary>
/// <param name="KeepsLow">Whether it stays above the least value that it is given.</param>
/// <param name="KeepsHigh">Whether it stays below the largest.</param>
/// <param name="KeepsSign">Whether its sinks stop at zero.</param>
internal readonly record struct Tendency(bool KeepsLow, bool KeepsHigh, bool KeepsSign)
{
    /// <summary>A divergence below this share of its terms is rounding.</summary>
    const double Rounding = 1e-9;

    /// <summary>Times after the start, on any scale and in step with no period.</summary>
    static readonly double[] Delays = [0, 6.18e-4, 0.618, 618.03, 618033.9];

    /// <summary>Collective. A bound holds if no rate points outwards from it or from beyond it.</summary>
    public static Tendency[] Of(Problem problem, GivenValues given, ElementSamples samples, double time)
    {
        bool squeezes = problem.Motion is VelocityMotion velocity && Diverges(velocity, samples, time);
        Dictionary<string, Interval> signs = problem.Species.Index().Where(species => given[species.Index].Low >= 0)
            .Select(species => species.Item.Name).Append("h").ToDictionary(name => name, _ => Interval.NotNegative);

        return [.. problem.Species.Select((species, k) =>
        {
            Expr[] gains =
            [
                species.WholeRate, .. problem.PointSources.Select(source => source.Loads[k]),
                .. problem.Boundaries.Select(boundary => boundary.Diffusion[k]).Where(condition => condition.IsSource).Select(condition => condition.Given),
            ];
            Interval Gains(double low, double high) => gains
                .Select(gain => Interval.Of(gain, name => name == species.Name ? new(low, high) : signs.GetValueOrDefault(name, Interval.Everything)))
                .Aggregate((all, gain) => all.With(gain));

            return new Tendency(
                KeepsLow: !squeezes && Gains(given[k].Low >= 0 ? 0 : double.NegativeInfinity, given[k].Low).Low >= 0,
                KeepsHigh: !squeezes && Gains(given[k].High, double.PositiveInfinity).High <= 0,
                KeepsSign: Gains(0, 0).Low >= 0);
        })];
    }

    public Interval Reach(Interval given) => new(
        KeepsLow ? given.Low : KeepsSign && given.Low >= 0 ? 0 : double.NegativeInfinity, KeepsHigh ? given.High : double.PositiveInfinity);

    static bool Diverges(VelocityMotion velocity, ElementSamples samples, double time)
    {
        if (Jumps(velocity.U, "x") || Jumps(velocity.V, "y") || Jumps(velocity.W, "z")) return true;
        (Expr alongX, Expr alongY, Expr alongZ) = (velocity.U.Derivative("x"), velocity.V.Derivative("y"), velocity.W.Derivative("z"));
        Expr excess = Expr.Abs(alongX + alongY + alongZ) - Rounding * (Expr.Abs(alongX) + Expr.Abs(alongY) + Expr.Abs(alongZ));
        if (excess.IsZero) return false;

        Expr diverges = Delays.Select(delay => Expr.Greater(PlaceFunction.AtTime(excess, time + delay), 0)).Aggregate((any, then) => any + then);
        return samples.Ranks.Max(samples.Ranges(diverges, time).Any(range => range.High > 0) ? 1 : 0) > 0;
    }

    /// <summary>A derivative shows neither a jump nor the slope of the mesh file's depth.</summary>
    static bool Jumps(Expr formula, string axis) => formula.Variables.Contains("depth") || Expr.InOrder([formula]).Any(node =>
        node.Operation is Operation.Less or Operation.LessOrEqual or Operation.Mod && node.Variables.Contains(axis));
}
