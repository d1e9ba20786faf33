using System.Numerics;
using System.Runtime.Intrinsics;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Where and when a trajectory came in through the boundary.</summary>
/// <param name="When">As a share of the step.</param>
/// <param name="Growth">The logarithm of the factor by which the flow has concentrated its load since.</param>
internal readonly record struct Entry(Cell Cell, int Face, Complex Place, double When, double Growth)
{
    public int Boundary => Cell.Edges[Face].Link.Index;
}

/// <summary>Where a trajectory was at the start of the step. One that has an entry is continued outside the mesh.</summary>
/// <param name="Place">Measured from the centre of the cell that it arrives in.</param>
internal readonly record struct Departure(Complex Place, Spot Spot, double Growth, Entry? Entry);

/// <summary>Follows the flow backwards, by the classical Runge-Kutta method, from cell to cell.</summary>
internal sealed class Trajectories(Atlas atlas, Current current)
{
    /// <summary>A walk can go in circles on a distorted mesh. It then stops, close to its goal.</summary>
    public const int MostHops = 200;

    /// <summary>A place that is outside a cell by this share of its size is not worth a hop.</summary>
    public const double Slack = 1e-10;

    /// <param name="when">The time of arrival, as a share of the step.</param>
    public Departure Trace(Cell cell, Complex place, double when = 1)
    {
        (Spot spot, double growth, Entry? entry) = (new(cell, 0), 0, null);
        while (when > 0)
        {
            double h = Math.Min(when, 1 / current.Pace(spot.Cell));
            Vector256<double> a = Flow(ref spot, place, when), b = Flow(ref spot, place - h / 2 * Way(a), when - h / 2);
            Vector256<double> c = Flow(ref spot, place - h / 2 * Way(b), when - h / 2), d = Flow(ref spot, place - h * Way(c), when - h);
            Vector256<double> change = h / 6 * (a + 2 * (b + c) + d);

            Complex earlier = place - Way(change);
            spot = Walk(spot, earlier);
            if (entry is null && Leaves(spot, place, earlier) is (int face, double share))
            {
                Complex crossing = place + share * (earlier - place);
                Spot there = Walk(spot, crossing);
                if (Leaves(there, place, earlier) is (int nearer, _)) face = nearer;
                else there = spot;
                entry = new(there.Cell, face, crossing + there.Offset, when - share * h, growth - share * change[2]);
            }
            (place, when, growth) = (earlier, when - h, growth - change[2]);
        }
        return new(place, spot, growth, entry);
    }

    static Complex Way(Vector256<double> flow) => new(flow[0], flow[1]);

    Vector256<double> Flow(ref Spot spot, Complex place, double when)
    {
        spot = Walk(spot, place);
        return current.At(spot.Cell, place + spot.Offset, when);
    }

    /// <summary>To the cell that holds a place, or to the boundary that it lies behind.</summary>
    Spot Walk(Spot spot, Complex place)
    {
        for (int hop = 0; hop < MostHops; hop++)
        {
            (int through, double furthest, Edge[] edges) = (-1, Slack * spot.Cell.Size, spot.Cell.Edges);
            for (int face = 0; face < edges.Length; face++)
            {
                double beyond = edges[face].Beyond(place + spot.Offset);
                if (beyond > furthest && !edges[face].Link.IsBoundary) (through, furthest) = (face, beyond);
            }
            if (through < 0 || atlas.Across(spot, through) is not { } next) break;
            spot = next;
        }
        return spot;
    }

    /// <summary>The open face of a cell that a line passes first, and the share of the line that lies before it.</summary>
    (int Face, double Share)? Leaves(Spot spot, Complex from, Complex to)
    {
        (int Face, double Share)? first = null;
        for (int face = 0; face < spot.Cell.Edges.Length; face++)
        {
            if (!current.IsOpen(spot.Cell, face)) continue;
            double before = spot.Cell.Edges[face].Beyond(from + spot.Offset), after = spot.Cell.Edges[face].Beyond(to + spot.Offset);
            double share = before < 0 ? before / (before - after) : 0;
            if (after > Slack * spot.Cell.Size && !(first?.Share <= share)) first = (face, share);
        }
        return first;
    }
}
