using HpcDg.Discretization;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Ugrid;

/// <summary>The size of a subdivided mesh.</summary>
/// <param name="Corners">The most that a cell has.</param>
internal readonly record struct UgridSize(long Points, long Cells, int Corners);

/// <summary>Where in a file the values of its variables go.</summary>
/// <param name="Coordinates">Two, or three for hexahedra.</param>
/// <param name="Bed">The depth and the bed's elevation, if there is a bed that stays as it is.</param>
/// <param name="Frames">The variables that change with time.</param>
internal sealed record UgridOffsets(long[] Coordinates, long Corners, long[] Shapes, long[] Bed, long[] Frames);

/// <summary>The dimensions, variables and attributes of a file, by the UGRID 1.0 and CF conventions.</summary>
internal sealed class UgridHeader(IView view, FieldSettings settings)
{
    public const string Time = "time";

    const string Topology = "mesh", Nodes = "mesh_node", Crs = "crs", BedLevel = "mesh_node_z", Shapes = "mesh_volume_shapes";

    readonly int dimension = view.Mesh.Dimension;
    readonly bool isInDegrees = view.Mesh.Projection is not null;

    /// <summary>The bed changes with the degree of its element.</summary>
    public bool HasFixedBed => view.Backdrop.Count > 0 && settings.HighestDegree is null;

    /// <summary>The arrays that have values at each time, in the order of a sample.</summary>
    public string[] Arrays => [.. view.Fields, .. HasFixedBed ? [] : view.Backdrop];

    /// <summary>QGIS takes times without a date for hours whatever their units, but a date that the case never gave would mislead everyone.</summary>
    public string TimeUnits =>
        settings.Epoch is { } epoch ? $"seconds since {epoch:yyyy-MM-dd HH:mm:ss.FFFFFFF}" : settings.Units.GetValueOrDefault("t", "s");

    string Cell => dimension switch { 1 => "edge", 2 => "face", _ => "volume" };

    string[] Axes => [.. isInDegrees ? ["lon", "lat"] : (string[])["x", "y"], .. dimension == 3 ? ["z"] : (string[])[]];

    /// <summary>A species may have a name that the file needs for itself.</summary>
    public static string VariableFor(string array) =>
        array.TrimEnd('_') is Time or Topology or Crs or "x" or "y" or "z" or "lon" or "lat" || array.StartsWith("mesh_", StringComparison.Ordinal)
            ? $"{array}_"
            : array;

    /// <param name="room">How many times the file can come to hold.</param>
    public UgridOffsets Write(Hdf5Writer file, UgridSize size, ReadOnlySpan<double> times, int room)
    {
        var netCdf = new NetCdf(file);
        netCdf.Describe(
            netCdf.Coordinate(Time, times, room), ("long_name", "time"), ("units", TimeUnits),
            ("standard_name", settings.Epoch is null ? null : "time"), ("calendar", settings.Epoch is null ? null : "proleptic_gregorian"));
        netCdf.Describe(file.Root, ("Conventions", "CF-1.11 UGRID-1.0"), ("title", settings.Title), ("source", "HpcDg"));
        if (room == 1) file.Number(file.Root, Time, times[0]); // where a series of files looks for it
        netCdf.Dimension(Nodes, size.Points);
        netCdf.Dimension($"mesh_{Cell}", size.Cells);
        netCdf.Dimension("mesh_corner", size.Corners);
        DescribeTopology(file, netCdf);
        var offsets = new UgridOffsets(
            [.. Axes.Select(axis => Coordinate(netCdf, axis))],
            Connectivity(file, netCdf),
            dimension == 3 ? [VolumeShapes(file, netCdf)] : [],
            HasFixedBed ? [Data(file, netCdf, "depth", Meaning("depth"), Nodes), Data(file, netCdf, BedLevel, Quantity.BedLevel, Nodes)] : [],
            [.. Arrays.Select(array => Data(file, netCdf, VariableFor(array), Meaning(array), Time, Nodes))]);
        netCdf.Finish();
        return offsets;
    }

    void DescribeTopology(Hdf5Writer file, NetCdf netCdf)
    {
        long topology = netCdf.Container(Topology);
        file.Number(topology, "topology_dimension", dimension);
        netCdf.Describe(
            topology, ("cf_role", "mesh_topology"), ("long_name", "elements, each subdivided and with points of its own"),
            ("node_coordinates", string.Join(' ', Axes)), ($"{Cell}_node_connectivity", $"mesh_{Cell}_nodes"), ($"{Cell}_dimension", $"mesh_{Cell}"),
            ("volume_shape_type", dimension == 3 ? Shapes : null));
        if (!isInDegrees) return;

        // No mesh file says its datum. QGIS reads the code, and CF the name.
        long crs = netCdf.Container(Crs);
        file.Number(crs, "epsg", 4326);
        netCdf.Describe(crs, ("grid_mapping_name", "latitude_longitude"));
    }

    long Coordinate(NetCdf netCdf, string axis)
    {
        (long variable, long offset) = netCdf.Variable<double>(axis, Nodes);
        Describe(netCdf, variable, Meaning(axis));
        return offset;
    }

    long Connectivity(Hdf5Writer file, NetCdf netCdf)
    {
        (long variable, long offset) = netCdf.Variable<long>($"mesh_{Cell}_nodes", $"mesh_{Cell}", "mesh_corner");
        netCdf.Describe(variable, ("cf_role", $"{Cell}_node_connectivity"), ("long_name", $"the corners of each {Cell}"));
        file.Number(variable, "start_index", 0L);
        if (dimension == 2) file.Number(variable, "_FillValue", -1L);
        return offset;
    }

    /// <summary>All are hexahedra, whose flag is 0.</summary>
    static long VolumeShapes(Hdf5Writer file, NetCdf netCdf)
    {
        (long variable, long offset) = netCdf.Variable<long>(Shapes, "mesh_volume");
        netCdf.Describe(variable, ("cf_role", "volume_shape_type"), ("long_name", "the shape of each volume"), ("flag_meanings", "hexahedron"));
        file.Number(variable, "flag_values", 0L);
        return offset;
    }

    long Data(Hdf5Writer file, NetCdf netCdf, string name, Quantity quantity, params string[] dimensions)
    {
        (long variable, long offset) = netCdf.Variable<double>(name, dimensions);
        file.Number(variable, "_FillValue", double.NaN);
        netCdf.Describe(variable, ("mesh", Topology), ("location", "node"), ("coordinates", string.Join(' ', Axes)));
        Describe(netCdf, variable, quantity);
        return offset;
    }

    void Describe(NetCdf netCdf, long variable, Quantity quantity) => netCdf.Describe(
        variable, ("long_name", quantity.LongName), ("standard_name", quantity.StandardName), ("units", quantity.Units),
        ("grid_mapping", isInDegrees ? Crs : null));

    Quantity Meaning(string name)
    {
        Quantity known = Quantity.Named(name, settings.HasWater, isInDegrees);
        return known with { Units = known.Units ?? settings.Units.GetValueOrDefault(Axes.Contains(name) ? "x" : name) };
    }
}
