using System.Numerics;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Physics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>The boundaries that are not walls. Each gives either the elevation, or the discharge as a function of the elevation inside.</summary>
internal sealed unsafe class OpenSea
{
    readonly IReadOnlyList<BoundaryCondition> conditions;
    readonly BoundaryValues[] formulas;
    readonly Workspace work;
    readonly IWaterEquations water;
    readonly bool advects;
    readonly double[] depths, levels;

    /// <summary>Collective.</summary>
    public OpenSea(Problem problem, WaterMotion motion, DgSolution solution, Atlas atlas, PointState state)
    {
        (conditions, work, advects) = (problem.Boundaries, solution.Work, !motion.Linear);
        water = advects ? new NonlinearWater(motion.Gravity) : new LinearWater(motion.Gravity);
        Rim = new(solution.Space, atlas, boundary => conditions[boundary].Type != BoundaryType.Wall);
        formulas = [.. conditions.Select((condition, index) =>
            new BoundaryValues(condition, [.. Rim.Sets.Where(set => set.Mortar.Kind.Boundary == index)], solution.Space, work))];
        depths = [.. Rim.Points.Select(point => point.Read(state.Depth))];
        Modes = [.. Rim.Points.Select(point => LevelModes.Of(point.Cell).At([point.At])[0])];
        (levels, Discharges, Responses) = (new double[depths.Length], new double[depths.Length], new double[depths.Length]);
    }

    public Rim Rim { get; }

    /// <summary>The modes of the elevation at each point.</summary>
    public double[][] Modes { get; }

    /// <summary>Outward, for each unit of length; zero where the elevation is given.</summary>
    public double[] Discharges { get; }

    /// <summary>How fast each grows with the elevation.</summary>
    public double[] Responses { get; }

    public bool GivesLevel(int boundary) => conditions[boundary].Type == BoundaryType.Elevation;

    /// <summary>Works out the conditions for a state.</summary>
    public void Meet(double time, PointField<double> eta, PointField<Complex> velocity)
    {
        foreach (BoundaryValues boundary in formulas) boundary.SetTime(time);
        int index = 0;
        foreach (SideBatch set in Rim.Sets)
        {
            BoundaryValues boundary = formulas[set.Mortar.Kind.Boundary];
            boundary.Evaluate(set, work.Values);
            for (int lane = 0; lane < set.Count; lane++)
            {
                for (int p = 0; p < set.Points; p++, index++)
                {
                    RimPoint point = Rim.Points[index];
                    Meet(index, boundary.Type, (double*)(work.Values + p * boundary.Count) + lane, point.Read(eta), point.Outward(velocity));
                }
            }
        }
    }

    /// <summary>Adds the part of the given elevations to a gradient.</summary>
    public void AddSlopes(Span<Complex> slopes)
    {
        for (int index = 0; index < levels.Length; index++)
        {
            RimPoint point = Rim.Points[index];
            for (int p = 0; p < point.Shares.Length; p++)
                slopes[point.Cell.First + p] += levels[index] * point.Length * point.Shares[p] / point.Cell.Volumes[p] * point.Normal;
        }
    }

    /// <summary>Takes volumes that leave at the points, for each unit of length, from the modes of their cells.</summary>
    public void Drain(ReadOnlySpan<double> leaving, PointField<double> tested)
    {
        for (int index = 0; index < leaving.Length; index++)
            Vectors.AddScaled(-Rim.Points[index].Length * leaving[index], Modes[index], tested[Rim.Points[index].Cell][..Modes[index].Length]);
    }

    /// <param name="given">The values of the formulas, a lane's width apart.</param>
    void Meet(int index, BoundaryType type, double* given, double eta, double outward)
    {
        double depth = depths[index], rest = Math.Max(0, -depth), column = Column(eta, depth);
        switch (type)
        {
            case BoundaryType.Elevation:
                // As in ElevationBoundary, it is the total head of water that flows in.
                levels[index] = *given - (advects && outward < 0 ? Math.Min(outward * outward / (2 * water.Gravity), Column(*given, depth) / 3) : 0);
                return;
            case BoundaryType.Discharge:
                Discharges[index] = -*given;
                return;
        }

        // The wave that comes in is the given one, whatever leaves.
        double speed = type == BoundaryType.Radiation
            ? Wave(rest, eta, depth) - 2 * Wave(rest, advects ? Math.Max(-depth, *given) : *given, depth)
            : Wave(*given, eta, depth) + Plane.Dot(Rim.Points[index].Normal, new(given[Width], given[2 * Width]));
        (Discharges[index], Responses[index]) = (column * speed, Math.Max(0, Math.Sqrt(water.Gravity * column) + (advects ? speed : 0)));
    }

    double Column(double eta, double depth) => water.Column(All(eta), All(depth))[0];

    double Wave(double from, double to, double depth) => water.WaveVelocity(All(from), All(to), All(depth))[0];
}
