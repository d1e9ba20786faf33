using HpcDg.Meshes;

namespace HpcDg.Cases.Reading;

/// <summary>Reads [sources].</summary>
internal static class SourceReader
{
    const int MostSources = 10_000;

    public static SourceSettings[] Read(Table sources, Table species, FormulaReader formulas, MeshSource mesh)
    {
        sources.LimitKeys(MostSources);
        return [.. sources.Keys.Select(name => ReadSource(sources.Open(name), species, formulas, mesh))];
    }

    /// <summary>A table whose keys are species.</summary>
    public static Dictionary<string, Formula> ReadBySpecies(Table table, Table species, FormulaReader formulas, Scope scope)
    {
        table.Close(except: [.. species.Keys]);
        return table.Keys.ToDictionary(name => name, name => table.Require(name, setting => formulas.Read(setting, scope)));
    }

    static SourceSettings ReadSource(Table source, Table species, FormulaReader formulas, MeshSource mesh)
    {
        double[] at = source.Require("at", setting => MeshTableReader.Point(setting, formulas.Names, mesh));
        Formula discharge = formulas.Read(source, "discharge", Scope.Time, fallback: 0);
        Table concentrations = source.Open("concentration"), loads = source.Open("load");
        source.Close();

        if (!formulas.HasWater) source.Forbid("discharge", "without [water]. Give what it adds of a species as load.NAME");
        if (source["discharge"] is null) source.Forbid("concentration", "without a discharge. Give what it adds of a species as load.NAME");
        if (source["discharge"] is null && loads.Keys.Count == 0) throw source.Error("needs the key 'discharge' or 'load'.");
        if (discharge.Value.Constant < 0) source.Forbid("concentration", "with a negative discharge, which takes the water as it is");
        return new(
            new(source.Key, source["at"]!.Where, at[0], at[1], at[2]), discharge,
            ReadBySpecies(concentrations, species, formulas, Scope.Time), ReadBySpecies(loads, species, formulas, Scope.Time));
    }
}
