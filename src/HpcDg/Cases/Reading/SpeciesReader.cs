using HpcDg.Formulas;

namespace HpcDg.Cases.Reading;

internal static class SpeciesReader
{
    public static SpeciesSettings Read(string name, Table species, double defaultInitial, Formula commonDiffusivity, FormulaReader formulas)
    {
        Formula initial = formulas.Read(species, "initial", Scope.PlaceAndTime, defaultInitial);
        Formula source = formulas.Read(species, "source", Scope.State, fallback: 0);
        Formula inflow = species.Read("inflow", initial, setting => formulas.Read(setting, Scope.PlaceAndTime));
        Formula? exact = formulas.Optional(species, "exact", Scope.PlaceAndTime);
        Table boundaries = species.Open("boundary");
        Formula diffusivity = ReadDiffusivity(species, commonDiffusivity, formulas);
        Located<Interval>? bounds = LimiterReader.ReadBounds(species, formulas.Names);
        species.Close(except: [SpeciesOrderReader.Key]);
        SpeciesBoundarySettings[] sides = [.. boundaries.Keys.Select(side => ReadBoundary(side, boundaries.Open(side), formulas))];
        return new(name, initial, source, inflow, diffusivity, exact, sides) { Bounds = bounds };
    }

    public static Formula ReadDiffusivity(Table table, Formula fallback, FormulaReader formulas) => table.Read(
        "diffusivity", fallback, setting => formulas.Read(setting, Scope.PlaceAndTime) is { Value.Constant: not < 0 } formula
            ? formula
            : throw setting.Expected("zero or positive"));

    static SpeciesBoundarySettings ReadBoundary(string name, Table boundary, FormulaReader formulas)
    {
        Formula? value = formulas.Optional(boundary, "value", Scope.PlaceAndTime);
        Formula? flux = formulas.Optional(boundary, "flux", Scope.PlaceAndTime);
        boundary.Close();
        boundary.AllowOneOf("value", "flux");
        return (value ?? flux) is null ? throw boundary.Error("needs the key 'value' or 'flux'.") : new(new(name, boundary.Where), value, flux);
    }
}
