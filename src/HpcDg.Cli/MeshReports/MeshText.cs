using HpcDg.Cli.Studies;
using HpcDg.Meshes;
using HpcDg.Meshes.Quality;
using HpcDg.Time;

namespace HpcDg.Cli.MeshReports;

/// <summary>What <c>mesh info</c> prints for people.</summary>
internal static class MeshText
{
    const string InDegrees = " square degrees; below, the mesh is projected to metres about its middle (see --coordinates)";

    public static string Of(MeshInfo info, int order) => string.Join(
        '\n', info.Measured is { } mesh ? [.. Size(info), "", .. Quality(mesh), "", .. Steps(StillWaterSteps.Of(mesh, order), mesh.HasDepth)] : Size(info));

    static IEnumerable<string> Size(MeshInfo info)
    {
        (string Label, object Value)[] rows =
        [
            ("format", info.Format),
            ("nodes", info.Nodes),
            ("triangles", info.Triangles),
            ("quads", info.Quads),
            ("area", $"{info.Area:G10}{(info.Measured is { IsInDegrees: true } ? InDegrees : "")}"),
            ("boundary edges", info.BoundaryEdges),
            .. info.Boundaries.Select(boundary => ($"  {boundary.Key}", boundary.Value)),
        ];
        int width = rows.Max(row => row.Label.Length);
        return rows.Select(row => $"{row.Label.PadRight(width)}  {row.Value}");
    }

    static IEnumerable<string> Quality(MeasuredMesh mesh) => new Table<Measure>(
        Measure.All(mesh),
        new("quality", measure => measure.Name),
        new("extreme", measure => Rounded(measure.Extreme)),
        new("median", measure => Rounded(measure.Median)),
        new("count", measure => measure.Bound is { } bound ? $"{measure.Beyond} {(measure.IsLeast ? "below" : "above")} {bound}" : null),
        new("where", measure => $"{measure.Where.Kind} {measure.Where.Number} at {Place(measure.Where)}")).Lines();

    static IEnumerable<string> Steps(StillWaterSteps steps, bool hasDepth)
    {
        if (steps.Limiting.Count == 0) return ["time step    none: no node lies below the datum. If z has the other sign, see --z."];
        Column<StillWaterSteps.Element>[] depth = [new("depth", element => Rounded(element.Outline.Deepest))];
        Column<StillWaterSteps.Element>[] columns =
        [
            new("element", element => element.Where.Number),
            new("step", element => Rounded(element.Step)),
            .. hasDepth ? depth : [],
            new("shortest edge", element => Rounded(element.Outline.ShortestEdge)),
            new("smallest angle", element => Rounded(element.Outline.LeastAngle)),
            new("at", element => Place(element.Where)),
        ];
        return
        [
            $"time step    about {Rounded(steps.Limiting[0].Step)} s at order {steps.Order}, "
                + (hasDepth ? "in water at rest" : "for waves of 1 m/s, as the file has no depths") + $"; the median element allows {Rounded(steps.Median)} s",
            steps.LocalGain >= 1.05 ? $"local steps  {steps.LocalGain:F1} times less work" : "local steps  would gain nothing",
            "",
            .. new Table<StillWaterSteps.Element>(steps.Limiting, columns).Lines(),
        ];
    }

    static double Rounded(double value) => double.Parse($"{value:G4}");

    static string Place(Spot spot) => $"({spot.X:G8}, {spot.Y:G8})";
}
