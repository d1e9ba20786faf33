namespace HpcDg.Cases.Reading;

/// <summary>What one kind of formula may depend on.</summary>
/// <param name="Description">For a message about any other variable.</param>
internal sealed record Scope(string Description, string[] Variables, bool IncludesSpecies = false)
{
    public static readonly Scope Position = new("x, y, z, lon and lat", ["x", "y", "z", "lon", "lat"]);

    public static readonly Scope Place = new("place", [.. Position.Variables, "depth"]);

    public static readonly Scope Time = new("t", ["t"]);

    public static readonly Scope PositionAndTime = new("x, y, lon, lat and t", [.. Position.Variables, "t"]);

    public static readonly Scope PlaceAndTime = new("place and t", [.. Place.Variables, "t"]);

    public static readonly Scope Flow = new("place, t, h, u and v", [.. PlaceAndTime.Variables, "h", "u", "v"]);

    public static readonly Scope State =
        new("place, t and the state", [.. PlaceAndTime.Variables, "eta", "u", "v", "h"], IncludesSpecies: true);

    /// <summary>Every variable but the species.</summary>
    public static string[] BuiltIn => State.Variables;

    public bool Allows(string variable) => Variables.Contains(variable) || (IncludesSpecies && !BuiltIn.Contains(variable));
}
