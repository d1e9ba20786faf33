using System.Numerics;
using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Where one element has come from: the polynomial through the departures of its Gauss points.</summary>
internal sealed class Footprint(Trajectories trajectories)
{
    /// <summary>An element is divided until the sides of its parts are straight upstream to this share of its size.</summary>
    const double Straightness = 0.01;

    const int MostDivisions = 6, MostPoints = (ReferenceElement.HighestDegree + 1) * (ReferenceElement.HighestDegree + 1);

    readonly double[] x = new double[MostPoints], y = new double[MostPoints], growth = new double[MostPoints];
    readonly Spot[] spots = new Spot[MostPoints];
    readonly Stencil stencil = new();

    /// <summary>If so, the polynomial is a poor fit, since the flow outside the mesh is made up.</summary>
    public bool LeavesMesh { get; private set; }

    /// <summary>Traces an element, and replaces the pieces of an overlap by its own.</summary>
    public void Lay(Cell cell, Overlap overlap)
    {
        LeavesMesh = false;
        for (int p = 0; p < cell.Basis.Points; p++)
        {
            Departure departure = trajectories.Trace(cell, cell.Place(cell.Basis.Rule.Points[p]));
            (x[p], y[p], growth[p], spots[p]) = (departure.Place.Real, departure.Place.Imaginary, departure.Growth, departure.Spot);
            LeavesMesh |= departure.Entry is not null;
        }

        overlap.Pieces.Clear();
        Span<Tie> ties = stackalloc Tie[Width];
        int columns = Divisions(cell, ties), rows = cell.Shape == Shape.Interval ? 1 : columns;
        for (int part = 0; part < columns * rows; part++)
        {
            (int row, int column) = Math.DivRem(part, columns);
            Around(cell, -1 + (2.0 * column + 1) / columns, -1 + (2.0 * row + 1) / rows, 1.0 / columns, 1.0 / rows, ties);
            int near = (2 * row + 1) * cell.Basis.Rows / (2 * rows) * cell.Basis.Columns + (2 * column + 1) * cell.Basis.Columns / (2 * columns);
            overlap.Cut(ties[..4], spots[near]);
        }
    }

    /// <summary>Where the places of a stencil of the element have come from.</summary>
    public (Lanes X, Lanes Y) From(Stencil places) => (places.Interpolate(x), places.Interpolate(y));

    /// <summary>The factor by which the flow has concentrated what arrives there.</summary>
    public Lanes Concentration(Stencil places) => places.Interpolate(growth) is var exponent && exponent == Lanes.Zero ? Lanes.One : LaneMath.Exp(exponent);

    int Divisions(Cell cell, Span<Tie> ties)
    {
        Around(cell, 0, 0, 1, 1, ties);
        Complex twist = (ties[0].From - ties[1].From + ties[2].From - ties[3].From) / 4, way = (ties[4].From + ties[6].From) / 2;

        // The cell's own twist bends a cut only when that runs through its inside.
        double bend = ((twist - cell.Twist).Magnitude + cell.Twist.Magnitude * Math.Min(1, way.Magnitude / cell.Size)) / 4;
        for (int k = 0; k < 4; k++) bend = Math.Max(bend, (ties[4 + k].From - (ties[k].From + ties[(k + 1) % 4].From) / 2).Magnitude);
        return (int)Math.Clamp(Math.Ceiling(Math.Sqrt(bend / (Straightness * cell.Size))), 1, MostDivisions);
    }

    /// <summary>The corners of a rectangle, anticlockwise, and then the middles of the sides that start at them.</summary>
    void Around(Cell cell, double r, double s, double halfWidth, double halfHeight, Span<Tie> ties)
    {
        Lanes rs = All(r) + halfWidth * Vector512.Create(-1.0, 1, 1, -1, 0, 1, 0, -1), ss = All(s) + halfHeight * Vector512.Create(-1.0, -1, 1, 1, -1, 0, 1, 0);
        stencil.Set(cell.Basis, rs, ss);
        (Lanes xs, Lanes ys) = From(stencil);
        for (int k = 0; k < Width; k++) ties[k] = new(rs[k], ss[k], new(xs[k], ys[k]));
    }
}
