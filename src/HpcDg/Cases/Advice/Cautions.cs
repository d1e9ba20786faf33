using HpcDg.Algebra.Matrices;
using HpcDg.Discretization;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics.Water;

namespace HpcDg.Cases.Advice;

/// <summary>Input that is allowed, but is more often a slip of units or of signs. Every method is collective.</summary>
internal static class Cautions
{
    /// <summary>Manning's n is about 0.2 in a dense forest, and Strickler's and Chezy's coefficients are in the tens.</summary>
    const double RoughestManning = 1;

    /// <summary>Twice the earth's rate of rotation, in 1/s.</summary>
    const double PolarCoriolis = 1.46e-4;

    /// <summary>A projection is astray if its centre is this many degrees north or south of all of the mesh.</summary>
    const double StrayDegrees = 3;

    /// <summary>A tidal case with fewer wet nodes than this share of all has most likely been given heights for depths.</summary>
    const double LeastWet = 0.05;

    public static IEnumerable<string> Of(Simulation simulation) =>
        new[] { Friction(simulation.Settings), Rotation(simulation.Settings), Projection(simulation), Bed(simulation), Rows(simulation.Settings) }
            .OfType<string>();

    /// <summary>A box has no other result.</summary>
    static string? Rows(Case settings) => settings is { Mesh.Box: not null, Output.StationEvery: null, Time.IsSteady: false }
        ? "Only the start and the end of the box are written. For a series, set output.every."
        : null;

    static string? Friction(Case settings) =>
        settings.Water?.Friction is { Law: FrictionLaw.Manning, Coefficient: { Value.Constant: > RoughestManning } n }
            ? $"{n.Where}: {n.Key} = {n.Text} is far rougher than any bed. Manning's n is about 0.025; for Strickler's K, give 1 / K."
            : null;

    static string? Rotation(Case settings) =>
        settings is { Mesh.Source.Projection: not null, Water.Coriolis: { Value.Constant: > PolarCoriolis or < -PolarCoriolis } f }
            ? $"{f.Where}: {f.Key} = {f.Text} is more than at the poles. It is f, in 1/s: \"2 * 7.29212e-5 * sin(lat * pi / 180)\"."
            : null;

    static string? Projection(Simulation simulation)
    {
        if (simulation.Solution.Mesh is not { Projection: { } centre } mesh) return null;
        (double south, double north) = (double.PositiveInfinity, double.NegativeInfinity);
        for (int element = 0; element < mesh.Count; element++)
        {
            for (int corner = 0; corner < mesh.Shape(element).Corners; corner++)
            {
                double lat = centre.ToDegrees(0, mesh.Corner(element, corner).Y).Lat;
                (south, north) = (Math.Min(south, lat), Math.Max(north, lat));
            }
        }
        Communicator ranks = simulation.Space.Ranks;
        (south, north) = (-ranks.Max(-south), ranks.Max(north));
        return centre.Lat > south - StrayDegrees && centre.Lat < north + StrayDegrees ? null
            : $"{simulation.Settings.Mesh.Where}: mesh.projection.lat = {centre.Lat} is far from the mesh, which lies from {south:F2} to {north:F2} degrees "
                + "north, so east-west distances are wrong. Give the middle of the mesh.";
    }

    static string? Bed(Simulation simulation)
    {
        if (simulation.Settings.Water is not { } water || water.Boundaries.All(side => side.Type != BoundaryType.Elevation)) return null;
        if (simulation.Solution is not DgSolution { StartsDry: true, Flow.Bed: { } bed } solution) return null;
        Span<double> counts = [0, 0];
        unsafe
        {
            for (int element = 0; element < solution.Mesh.Count; element++)
            {
                int slot = solution.Space.Slot(element, 0);
                counts[*bed.At(slot) < 0 && *bed.At(slot) + *solution.State.At(slot) <= 0 ? 0 : 1]++;
            }
        }
        solution.Space.Ranks.Reduce(counts, Reduction.Sum);
        double share = counts[1] / (counts[0] + counts[1]);
        return share >= LeastWet ? null
            : $"{water.Depth.Where}: {100 * (1 - share):F0} % of the mesh is dry land above sea level. Depth is positive down: "
                + "for a file of heights, set water.depth = \"-depth\".";
    }
}
