using System.Runtime.Intrinsics;
using HpcDg.Formulas;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// Finds the extremes of a formula to rounding. Samples alone fall short of a smooth peak by the square of their spacing, and a limiter
/// that cut the peak there would be of second order.
/// </summary>
internal sealed unsafe class Extremes(Expr formula, Arena arena)
{
    const int Axes = 5, MostMoves = 200;
    const double FinestMove = 1e-9, Rounding = 1e-15;

    /// <summary>Time is a variable like the others here, under a name that no user can give.</summary>
    const string Instant = "(t)";

    static readonly Lanes East = Vector512.Create(1.0, 1, 0, -1, -1, -1, 0, 1), North = Vector512.Create(0.0, 1, 1, 1, 0, -1, -1, -1);

    /// <summary>In a solid tile, two of the diagonals give way to the third coordinate.</summary>
    static readonly Lanes Up = Vector512.Create(0.0, 0, 0, 1, 0, 0, 0, -1);

    readonly PointFunction function = new(
        [formula.Substitute(new Dictionary<string, Expr> { [PointFunction.Time] = Expr.Variable(Instant) })], [], [.. Tile.Places, Instant]);

    readonly Lanes* room = arena.Allocate<Lanes>(Axes + 1);

    /// <summary>The values at a tile's corners and at the middles of its sides.</summary>
    public Interval Sample(in Tile tile)
    {
        Interval range = Interval.Empty;
        for (double c = 0; c <= (tile.IsFlat ? 0 : 1); c += 0.5)
        {
            Lanes values = At(tile, 0.5 * (East + Lanes.One), 0.5 * (North + Lanes.One), All(c));
            for (int lane = 0; lane < Width; lane++) range = range.With(values[lane]);
        }
        return range;
    }

    /// <summary>Widens the samples of a tile to its extremes, where they vary enough for those to pass what is known already.</summary>
    public Interval Refine(in Tile tile, Interval samples, Interval known)
    {
        double spread = samples.High - samples.Low;
        if (!(spread > Rounding * Math.Max(known.High, -known.Low))) return samples;
        if (samples.High + spread > known.High) samples = samples.With(Climb(tile, sign: 1));
        return samples.Low - spread < known.Low ? samples.With(Climb(tile, sign: -1)) : samples;
    }

    /// <summary>A pattern search, with a direction in each lane.</summary>
    double Climb(in Tile tile, int sign)
    {
        (double a, double b, double c, double reach, var unit) = (0.5, 0.5, 0.5, 0.5, new Limits(Lanes.Zero, Lanes.One));
        double best = double.MaxNumber(sign * At(tile, All(a), All(b), All(c))[0], double.NegativeInfinity);
        for (int move = 0; move < MostMoves && reach > FinestMove; move++)
        {
            Lanes rise = tile.IsFlat ? Lanes.Zero : Up, along = reach * (Lanes.One - Abs(rise));
            Lanes east = unit.Clamp(All(a) + along * East), north = unit.Clamp(All(b) + along * North), up = unit.Clamp(All(c) + reach * rise);
            Lanes values = sign * At(tile, east, north, up);
            double before = best;
            for (int lane = 0; lane < Width; lane++)
            {
                if (values[lane] > best) (best, a, b, c) = (values[lane], east[lane], north[lane], up[lane]);
            }
            if (best == before) reach /= 2;
        }
        return double.IsFinite(best) ? sign * best : double.NaN;
    }

    Lanes At(in Tile tile, Lanes a, Lanes b, Lanes c)
    {
        for (int axis = 0; axis < Axes; axis++) room[axis] = tile.Coordinate(axis, a, b, c);
        function.Evaluate(null, room, 1, room + Axes);
        return room[Axes];
    }
}
