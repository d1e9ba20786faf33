namespace HpcDg.Cases.Reading;

internal static class SpeciesReader
{
    public static SpeciesSettings Read(string name, Table species, FormulaReader formulas)
    {
        Formula initial = formulas.Read(species, "initial", Scope.PlaceAndTime, fallback: 0);
        Formula source = formulas.Read(species, "source", Scope.State, fallback: 0);
        Formula inflow = species.Read("inflow", initial, setting => formulas.Read(setting, Scope.PlaceAndTime));
        Formula? exact = formulas.Optional(species, "exact", Scope.PlaceAndTime);
        Table boundaries = species.Open("boundary");
        species.NotAvailable("diffusivity", doesNothing: formulas.Names.IsZero);
        species.NotAvailable("order");
        species.Close();
        SpeciesBoundarySettings[] sides = [.. boundaries.Keys.Select(side => ReadBoundary(side, boundaries.Open(side), formulas))];
        return new(name, initial, source, inflow, exact, sides);
    }

    static SpeciesBoundarySettings ReadBoundary(string name, Table boundary, FormulaReader formulas)
    {
        Formula value = boundary.Require("value", setting => formulas.Read(setting, Scope.PlaceAndTime));
        boundary.NotAvailable("flux");
        boundary.Close();
        return new(new(name, boundary.Where), value);
    }
}
