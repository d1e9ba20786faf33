using HpcDg.Physics.Water;

namespace HpcDg.Cases.Reading;

internal static class WaterBoundaryReader
{
    public static WaterBoundarySettings Read(string name, Table boundary, Table species, FormulaReader formulas, CasePaths paths, Formula?[] exact)
    {
        BoundaryType type = boundary.Read("type", BoundaryType.Wall, setting => setting.Choice<BoundaryType>());
        // A discharge is the total through the whole boundary, so it has no place.
        Formula value = formulas.Read(boundary, "value", type == BoundaryType.Discharge ? Scope.Time : Scope.PlaceAndTime, fallback: 0);
        TideTable? tides = boundary.Read<TideTable?>("tides", null, setting => TideTableReader.Read(paths.Read(setting), setting.Where));
        Formula ramp = formulas.Read(boundary, "ramp", Scope.Time, fallback: 1);
        Table concentrations = boundary.Open("concentration");
        boundary.Close();

        if (boundary["type"] is null) throw boundary.Missing("type");
        string[] takes = type switch
        {
            BoundaryType.Elevation => ["type", "value", "ramp", "tides", "concentration"],
            BoundaryType.Discharge or BoundaryType.Radiation => ["type", "value", "ramp", "concentration"],
            _ => ["type"],
        };
        foreach (string key in boundary.Keys.Except(takes)) boundary.Forbid(key, $"with type = \"{Setting.WordFor(type)}\"");
        return type switch
        {
            BoundaryType.Elevation when boundary["value"] is null && tides is null =>
                throw boundary.Error("needs the key 'value' or 'tides'."),
            BoundaryType.Discharge when boundary["value"] is null => throw boundary.Missing("value"),
            BoundaryType.Exact when exact.Contains(null) =>
                throw boundary["type"]!.Error("= \"exact\" needs all of eta, u and v in [water.exact]."),
            _ => new(new(name, boundary.Where), type, value, tides, ramp, SourceReader.ReadBySpecies(concentrations, species, formulas, Scope.PlaceAndTime)),
        };
    }
}
