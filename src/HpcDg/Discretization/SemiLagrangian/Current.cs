using System.Numerics;
using System.Runtime.Intrinsics;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using static HpcDg.Discretization.SemiLagrangian.Plane;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>The flow that trajectories follow during one step, given at one, two or three evenly spaced times. Time is a share of the step.</summary>
/// <remarks>A value holds the velocity times the step, the divergence times the step, and at a cell's first point its <see cref="Pace"/>.</remarks>
internal sealed class Current(Atlas atlas, int levels)
{
    /// <summary>A step that needs more substeps than this in any cell is taken for a mistake.</summary>
    const double MostSubsteps = 1e4;

    readonly PointField<Vector256<double>>[] values = PointField<Vector256<double>>.Several(atlas, levels);
    readonly PointField<bool> open = new(atlas);
    readonly Stencil stencil = new();

    public int Levels => levels;

    /// <summary>The longest way that a point moves in the step, on all ranks.</summary>
    public double Reach { get; private set; }

    /// <summary>Whether the flow may pass through a face on the boundary.</summary>
    public ref bool IsOpen(Cell cell, int face) => ref open[cell][face];

    /// <summary>How many substeps a trajectory would take if it stayed in a cell.</summary>
    public double Pace(Cell cell) => values[0][cell.First][3];

    public void Set(int level, int point, Complex way, double swelling = 0) => values[level][point] = Vector256.Create(way.Real, way.Imaginary, swelling, 0);

    /// <summary>Collective. To be called once all values are set.</summary>
    public void Finish()
    {
        Span<double> most = [0, 0];
        foreach (Cell cell in atlas.Own) (most[0], most[1]) = Finish(cell, most[0], most[1]);
        atlas.Ranks.Reduce(most, Reduction.Max);
        if (!double.IsFinite(most[0])) throw new RunFailedException("The velocity is not finite. Check the formulas that give or drive it.");
        if (most[0] > MostSubsteps)
            throw new RunFailedException($"A trajectory would take {most[0]:G3} substeps, and the limit is {MostSubsteps:N0}. Lower time.dt or time.cfl.");
        Reach = Math.Sqrt(most[1]);
    }

    /// <summary>Collective.</summary>
    public void Share()
    {
        atlas.Share<Vector256<double>>(values);
        atlas.Share(open);
    }

    /// <summary>The share of one level in the flow at a time.</summary>
    public double Weight(int level, double when)
    {
        double weight = 1;
        for (int other = 0; other < levels; other++)
        {
            if (other != level) weight *= (when * (levels - 1) - other) / (level - other);
        }
        return weight;
    }

    /// <summary>Outside its cell, a place has the flow of the cell's edge.</summary>
    public Vector256<double> At(Cell cell, Complex place, double when)
    {
        (Lanes r, Lanes s) = cell.Locate(All(place.Real), All(place.Imaginary), limit: 1);
        stencil.Set(cell.Basis, r, s);
        Vector256<double> sum = default;
        for (int level = 0; level < levels; level++)
        {
            ReadOnlySpan<Vector256<double>> known = values[level][cell];
            Vector256<double> part = default;
            for (int j = 0, point = 0; j < cell.Basis.Rows; j++)
            {
                for (int i = 0; i < cell.Basis.Columns; i++) part += stencil.Share(i, j) * known[point++];
            }
            sum += Weight(level, when) * part;
        }
        return sum;
    }

    (double Pace, double SquaredReach) Finish(Cell cell, double fastest, double squaredReach)
    {
        double crossing = 0;
        foreach (PointField<Vector256<double>> level in values)
        {
            for (int p = 0; p < cell.Basis.Points; p++)
            {
                ref Vector256<double> value = ref level[cell.First + p];
                if (cell.Shape == Shape.Interval) value = value.WithElement(1, 0);
                (Complex way, (Complex r, Complex s)) = (new(value[0], value[1]), cell.Tangents(cell.Basis.Rule.Points[p]));
                crossing = Math.Max(crossing, Math.Max(Math.Abs(Cross(way, s)), Math.Abs(Cross(r, way))) / Cross(r, s));
                squaredReach = Math.Max(squaredReach, Dot(way, way));
            }
        }

        // A substep crosses half a cell, and less where the degree resolves more than that.
        double pace = crossing * Math.Max(1, cell.Basis.Degree / 3.0);
        values[0][cell.First] = values[0][cell.First].WithElement(3, pace);
        return (Math.Max(fastest, pace), squaredReach);
    }
}
