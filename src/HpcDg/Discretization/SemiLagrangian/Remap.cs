using System.Numerics;
using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>Turns the values that fields have just inside a boundary into those that come in there.</summary>
internal delegate void Entering(in Entry entry, Span<double> values);

/// <summary>
/// Carries fields along the trajectories of a step, and projects them onto each element. The integrals are taken piece by piece between
/// the faces upstream: one rule across those jumps would let some waves grow by several per cent a step.
/// </summary>
internal sealed unsafe class Remap
{
    /// <summary>A cut is straight where the face upstream is not, so a piece reads a little beyond its cell.</summary>
    const double Overhang = 1.05;

    readonly Atlas atlas;
    readonly Current current;
    readonly Trajectories trajectories;
    readonly Footprint footprint;
    readonly Overlap overlap;
    readonly PointField<double>[] fields;
    readonly Entering entering;
    readonly Stencil here = new(), there = new();
    readonly Lanes[] moments, values;
    readonly double[] sampled;
    readonly Action<int> fill;
    readonly Action share;

    /// <param name="carried">How many of the fields move. The rest are only for <paramref name="entering"/> to read.</param>
    public Remap(Atlas atlas, Current current, PointField<double>[] fields, int carried, Entering entering)
    {
        (this.atlas, this.current, this.fields, this.entering, trajectories) = (atlas, current, fields, entering, new(atlas, current));
        (footprint, overlap, Arrived) = (new(trajectories), new(atlas, current), PointField<double>.Several(atlas, carried));
        moments = new Lanes[carried * atlas.Own.Select(cell => cell.Basis.Points).DefaultIfEmpty().Max()];
        (values, sampled) = (new Lanes[carried], new double[fields.Length]);
        (fill, share) = (element => Fill(atlas.Own[element]), Share);
    }

    public PointField<double>[] Arrived { get; }

    /// <summary>Collective. Fills <see cref="Arrived"/>.</summary>
    public void Carry() => Complete(atlas.Own.Length, fill);

    /// <summary>Collective. Does tasks that call <see cref="Sample"/>.</summary>
    public void Complete(int tasks, Action<int> attempt) => atlas.Complete(tasks, attempt, share);

    /// <summary>The fields at one place and share of the step. They hold until the next call.</summary>
    public ReadOnlySpan<double> Sample(Cell cell, Complex place, double when)
    {
        Departure departure = trajectories.Trace(cell, place, when);
        (cell, place) = departure.Entry is { } at ? (at.Cell, at.Place) : (departure.Spot.Cell, departure.Place + departure.Spot.Offset);
        (Lanes r, Lanes s) = cell.Locate(All(place.Real), All(place.Imaginary), Overhang);
        there.Set(cell.Basis, r, s);
        for (int v = 0; v < fields.Length; v++) sampled[v] = there.Interpolate(fields[v][cell]).ToScalar();
        if (departure.Entry is { } entry) entering(entry, sampled);

        double concentration = Math.Exp(departure.Entry?.Growth ?? departure.Growth);
        for (int v = 0; v < values.Length; v++) sampled[v] *= concentration;
        return sampled;
    }

    void Share()
    {
        current.Share();
        atlas.Share<double>(fields);
    }

    void Fill(Cell cell)
    {
        int points = cell.Basis.Points;
        footprint.Lay(cell, overlap);
        Array.Clear(moments, 0, values.Length * points);
        foreach (Piece piece in overlap.Pieces)
        {
            for (int first = 0; first < cell.Basis.PieceRule.Points.Length; first += Width) Integrate(cell, piece, first);
        }
        for (int v = 0; v < values.Length; v++)
        {
            for (int p = 0; p < points; p++) Arrived[v][cell.First + p] = Vector512.Sum(moments[v * points + p]) / cell.Volumes[p];
        }
    }

    /// <summary>Adds eight points of a piece to the moments.</summary>
    void Integrate(Cell cell, in Piece piece, int first)
    {
        (Cubature rule, int points) = (cell.Basis.PieceRule, cell.Basis.Points);
        int count = Math.Min(Width, rule.Points.Length - first);
        Lanes r = default, s = default, weight = default;
        for (int lane = 0; lane < count; lane++)
        {
            (Lane(&r, lane), Lane(&s, lane), double jacobian) = piece.At(rule.Points[first + lane]);
            Lane(&weight, lane) = rule.Weights[first + lane] * jacobian;
        }
        weight *= cell.Jacobian(r, s);
        here.Set(cell.Basis, r, s);

        if (piece.Source is { } source && !footprint.LeavesMesh) ReadUpstream(source);
        else TraceEach(cell, r, s, count);
        for (int v = 0; v < values.Length; v++) here.Spread(weight * values[v], moments.AsSpan(v * points, points));
    }

    void ReadUpstream(Spot source)
    {
        (Lanes x, Lanes y) = footprint.From(here);
        (Lanes r, Lanes s) = source.Cell.Locate(x + All(source.Offset.Real), y + All(source.Offset.Imaginary), Overhang);
        there.Set(source.Cell.Basis, r, s);
        Lanes concentration = footprint.Concentration(here);
        for (int v = 0; v < values.Length; v++) values[v] = concentration * there.Interpolate(fields[v][source.Cell]);
    }

    void TraceEach(Cell cell, Lanes r, Lanes s, int count)
    {
        Array.Clear(values);
        for (int lane = 0; lane < count; lane++)
        {
            ReadOnlySpan<double> found = Sample(cell, cell.Place(new(r[lane], s[lane])), when: 1);
            for (int v = 0; v < values.Length; v++) values[v] = values[v].WithElement(lane, found[v]);
        }
    }
}
