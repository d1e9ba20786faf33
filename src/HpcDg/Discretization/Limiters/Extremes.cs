using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>A bilinear piece of place and time, by its corners as (x, y, depth, t). Its coordinates run from 0 to 1.</summary>
internal readonly record struct Tile(Vector256<double> A, Vector256<double> B, Vector256<double> C, Vector256<double> D)
{
    /// <summary>A triangle has one corner twice, and an interval both.</summary>
    public static Tile OfElement(MeshPart mesh, int element, double time)
    {
        int corners = mesh.Shape(element).Corners;
        Vector256<double> Corner(int corner) => At(mesh.Corner(element, corner), time);
        return new(Corner(0), Corner(1), Corner(Math.Min(2, corners - 1)), Corner(corners == 2 ? 0 : corners - 1));
    }

    public static Tile OfSegment(Vertex from, Vertex to, double start, double end) => new(At(from, start), At(to, start), At(to, end), At(from, end));

    public Lanes Coordinate(int axis, Lanes a, Lanes b) =>
        All(A[axis]) + a * (B[axis] - A[axis]) + b * (D[axis] - A[axis]) + a * b * (C[axis] - D[axis] - (B[axis] - A[axis]));

    static Vector256<double> At(Vertex place, double time) => Vector256.Create(place.X, place.Y, place.Depth, time);
}

/// <summary>
/// Finds the extremes of a formula to rounding. Samples alone fall short of a smooth peak by the square of their spacing, and a limiter
/// that cut the peak there would be of second order.
/// </summary>
internal sealed unsafe class Extremes(Expr formula, Arena arena)
{
    const int Axes = 4, MostMoves = 200;
    const double FinestMove = 1e-9, Rounding = 1e-15;

    /// <summary>Time is a variable like the others here, under a name that no user can give.</summary>
    const string Instant = "(t)";

    static readonly Lanes East = Vector512.Create(1.0, 1, 0, -1, -1, -1, 0, 1), North = Vector512.Create(0.0, 1, 1, 1, 0, -1, -1, -1);

    readonly PointFunction function = new(
        [formula.Substitute(new Dictionary<string, Expr> { [PointFunction.Time] = Expr.Variable(Instant) })], [], [.. Geometry.PlaceNames, Instant]);

    readonly Lanes* room = arena.Allocate<Lanes>(Axes + 1);

    /// <summary>The values at a tile's corners and at the middles of its sides.</summary>
    public Interval Sample(in Tile tile)
    {
        Lanes values = At(tile, 0.5 * (East + Lanes.One), 0.5 * (North + Lanes.One));
        Interval range = Interval.Empty;
        for (int lane = 0; lane < Width; lane++) range = range.With(values[lane]);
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
        (double a, double b, double reach, var unit) = (0.5, 0.5, 0.5, new Limits(Lanes.Zero, Lanes.One));
        double best = double.MaxNumber(sign * At(tile, All(a), All(b))[0], double.NegativeInfinity);
        for (int move = 0; move < MostMoves && reach > FinestMove; move++)
        {
            Lanes east = unit.Clamp(All(a) + reach * East), north = unit.Clamp(All(b) + reach * North), values = sign * At(tile, east, north);
            double before = best;
            for (int lane = 0; lane < Width; lane++)
            {
                if (values[lane] > best) (best, a, b) = (values[lane], east[lane], north[lane]);
            }
            if (best == before) reach /= 2;
        }
        return double.IsFinite(best) ? sign * best : double.NaN;
    }

    Lanes At(in Tile tile, Lanes a, Lanes b)
    {
        for (int axis = 0; axis < Axes; axis++) room[axis] = tile.Coordinate(axis, a, b);
        function.Evaluate(null, room, 1, room + Axes);
        return room[Axes];
    }
}
