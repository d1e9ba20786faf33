namespace HpcDg.Output.Ugrid;

/// <summary>What an array means, in CF's terms. QGIS joins two arrays into a vector by the endings of their long names.</summary>
internal sealed record Quantity(string LongName, string? StandardName = null, string? Units = null)
{
    /// <summary>QGIS takes the altitude for the third coordinate of the mesh.</summary>
    public static Quantity BedLevel { get; } = new("bed elevation", "altitude", "m");

    /// <summary>Only the water fixes units. Those of species are the user's own.</summary>
    public static Quantity Named(string name, bool hasWater, bool isInDegrees) => name switch
    {
        "lon" when isInDegrees => new("longitude", "longitude", "degrees_east"),
        "lat" when isInDegrees => new("latitude", "latitude", "degrees_north"),
        _ when !hasWater => new(name),
        "x" or "y" => new(name, $"projection_{name}_coordinate", "m"),
        "eta" => new("elevation", "sea_surface_height_above_geoid", "m"),
        "u" => new("velocity, x-component", isInDegrees ? "barotropic_eastward_sea_water_velocity" : "barotropic_sea_water_x_velocity", "m s-1"),
        "v" => new("velocity, y-component", isInDegrees ? "barotropic_northward_sea_water_velocity" : "barotropic_sea_water_y_velocity", "m s-1"),
        "depth" => new("depth", "sea_floor_depth_below_geoid", "m"),
        "eta_max" => new("highest elevation", Units: "m"),
        "speed_max" => new("highest speed", Units: "m s-1"),
        "eta_max_time" or "speed_max_time" => new(name, Units: "s"),
        _ when name.Split('_') is [("eta" or "u" or "v") and var field, .., "mean" or "amplitude"] => new(name, Units: field == "eta" ? "m" : "m s-1"),
        _ when name.Split('_') is ["eta" or "u" or "v", .., "phase"] => new(name, Units: "degree"),
        _ => new(name),
    };
}
