using HpcDg.Cases.Reading.Toml;
using HpcDg.Meshes;
using HpcDg.Meshes.Formats;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Cases.Reading;

internal static class MeshTableReader
{
    const int MostRefinements = 12;

    public static MeshSettings Read(Table mesh, Names names, CasePaths paths)
    {
        string? file = mesh.Read<string?>("file", null, paths.Read);
        Table grid = mesh.Open("grid"), projection = mesh.Open("projection");
        (string, string)[] periodic = mesh.Read("periodic", [], ReadPairs);
        int refine = mesh.Read("refine", 0, setting => names.Whole(setting, 0, MostRefinements));
        Vertical? z = mesh.Read<Vertical?>("z", null, setting => setting.Choice<Vertical>());
        mesh.Close();

        mesh.AllowOneOf("file", "grid");
        if (grid.Exists) mesh.Forbid("periodic", "with a grid. Name the axes inside it: periodic = [\"x\"]");
        if (grid.Exists) mesh.Forbid("z", "with a grid. For hexahedra, give mesh.grid.z");
        SourceLine where = (mesh["file"] ?? mesh["grid"])?.Where ?? throw mesh.Error("needs the key 'file' or 'grid'.");
        var source = new MeshSource(where)
        {
            File = file,
            Z = z,
            Projection = projection.Exists ? ReadProjection(projection, names) : null,
            Grid = grid.Exists ? ReadGrid(grid, names, inDegrees: projection.Exists) : null,
            Periodic = periodic,
            Refine = refine,
        };
        return new(source, where);
    }

    /// <summary>x, y and z of a point that is given in the mesh's own coordinates.</summary>
    public static double[] Point(Setting setting, Names names, MeshSource mesh)
    {
        if (mesh.Dimension == 1) return [names.Number(setting.List("a list of one number, [x], as the grid has one dimension", length: 1)[0]), 0, 0];
        string plane = mesh.Projection is null ? "x, y" : "lon, lat";
        Setting[] point = setting.List(mesh.Dimension == 2 ? $"two numbers, [{plane}]" : $"three numbers, [{plane}, z]", mesh.Dimension);
        var (x, y) = mesh.Projection?.ToPlane(Longitude(names, point[0]), Latitude(names, point[1])) ?? (names.Number(point[0]), names.Number(point[1]));
        return [x, y, point is [_, _, var z] ? names.Number(z) : 0];
    }

    static double Longitude(Names names, Setting setting) =>
        names.Number(setting, "a longitude from -360 to 360 degrees", lon => Math.Abs(lon) <= 360);

    static double Latitude(Names names, Setting setting) =>
        names.Number(setting, "a latitude from -90 to 90 degrees", lat => Math.Abs(lat) <= 90);

    static Projection ReadProjection(Table projection, Names names)
    {
        double lon = projection.Require("lon", setting => Longitude(names, setting));
        double lat = projection.Require("lat", setting => names.Number(setting, "a latitude between the poles", lat => Math.Abs(lat) < 90));
        projection.Close();
        return new(lon, lat);
    }

    static Grid ReadGrid(Table grid, Names names, bool inDegrees)
    {
        double[] x = grid.Require("x", setting => ReadBounds(setting, end => inDegrees ? Longitude(names, end) : names.Number(end)));
        double[]? y = grid.Read<double[]?>("y", null, setting =>
            ReadBounds(setting, end => inDegrees ? Latitude(names, end) : names.Number(end)));
        double[]? z = grid.Read<double[]?>("z", null, setting => ReadBounds(setting, names.Number));
        int[] cells = grid.Require("cells", setting => ReadCells(setting, names));
        Shape usual = y is null ? Shape.Interval : z is null ? Shape.Quad : Shape.Hex;
        Shape shape = grid.Read("shape", usual, setting => setting.Choice<Shape>() is var given && (given, usual) != (Shape.Quad, Shape.Hex) ? given : usual);
        string[] periodic = grid.Read<string[]>("periodic", [], setting =>
            [.. setting.List("a list of axes, such as [\"x\"]").Select(axis => axis.Word(["x", "y", "z"])).Distinct().Order()]);
        grid.Close();

        if (y is null && (z is not null || cells.Length > 1 || shape != Shape.Interval || periodic.Any(axis => axis != "x") || inDegrees))
        {
            throw grid.Error("needs the key 'y'. Without it a grid is a row of intervals, which takes one number of cells, "
                + "and no z, other shape, other periodic axis or projection.");
        }
        if (z is null && (shape == Shape.Hex || periodic.Contains("z"))) throw grid.Error("needs the key 'z', for hexahedra or a periodic \"z\".");
        if (shape.Dimension != usual.Dimension)
            throw grid["shape"]!.Expected(z is null ? "\"triangle\" or \"quad\" in a grid with 'y'" : "\"hex\" or \"quad\" in a grid with 'z'");
        if (cells.Length != shape.Dimension)
        {
            throw grid["cells"]!.Expected(
                y is null ? "one whole number" : z is null ? "two whole numbers, [nx, ny], in a grid without 'z'" : "three whole numbers, [nx, ny, nz]");
        }
        return new(Axis(x, 0, "x"), Axis(y, 1, "y"), shape, Axis(z, 2, "z"));

        GridAxis Axis(double[]? ends, int axis, string name) => ends is null ? default : new(ends[0], ends[1], cells[axis], periodic.Contains(name));
    }

    static int[] ReadCells(Setting setting, Names names) =>
        [.. (setting.Value is TomlNode[]? setting.List("a list") : [setting]).Select(count => names.Whole(count, 1, MeshLimits.MostAlongAxis))];

    static double[] ReadBounds(Setting setting, Func<Setting, double> read)
    {
        double[] bounds = [.. setting.List("two numbers, [from, to]", length: 2).Select(read)];
        return bounds[0] < bounds[1] ? bounds : throw setting.Expected("[from, to] with from below to");
    }

    static (string, string)[] ReadPairs(Setting setting) =>
    [
        .. setting.List("a list of pairs of boundaries, such as [[\"left\", \"right\"]]")
            .Select(pair => pair.List("made of pairs of boundaries, such as [[\"left\", \"right\"]]", length: 2))
            .Select(pair => (pair[0].Text(), pair[1].Text())),
    ];
}
