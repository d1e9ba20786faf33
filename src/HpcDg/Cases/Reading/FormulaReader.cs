using HpcDg.Cases.Reading.Toml;
using HpcDg.Formulas;
using HpcDg.Meshes;

namespace HpcDg.Cases.Reading;

/// <summary>Reads formulas, checks their variables against their place in the case, and leaves only those that the engine knows.</summary>
internal sealed class FormulaReader(Names names, MeshSource mesh, bool hasWater, IReadOnlyDictionary<string, double>? box = null)
{
    readonly Dictionary<string, Expr> coordinates = box is null ? InTermsOfAxes(mesh) : [], data = [];

    public Names Names => names;

    public bool HasWater => hasWater;

    public bool IsBox => box is not null;

    public int Dimension => mesh.Dimension;

    /// <summary>Says what a name of [data] stands for, in terms of x, y and t.</summary>
    public void Define(string name, Expr value) => data[name] = value;

    public Formula Read(Setting setting, Scope scope) => Check(setting, names.Expand(setting), scope);

    public Formula Check(Setting setting, Expr value, Scope scope)
    {
        foreach (string variable in value.Variables.Order())
        {
            if (Objection(variable, scope) is { } reason) throw setting.Error($"depends on '{variable}', {reason}.");
        }
        return Names.ToFormula(setting, value.Substitute(coordinates).Substitute(data));
    }

    public Formula Read(Table table, string key, Scope scope, double fallback) =>
        table.Read(key, Default(table, key, fallback), setting => Read(setting, scope));

    public Formula? Optional(Table table, string key, Scope scope) => table.Read<Formula?>(key, null, setting => Read(setting, scope));

    /// <summary>A component for each axis. On intervals y is left out, and 0, unless it is <paramref name="transverse"/> and given.</summary>
    public Formula[] Vector(Setting setting, Scope scope, bool transverse = false)
    {
        Setting[] given = Dimension == 1 && !(transverse && setting.Value is TomlNode[] { Length: > 1 })
            ? setting.List("a list of one number or formula, [x], as the grid has one dimension", length: 1)
            : Dimension == 3 ? setting.List("three numbers or formulas, [x, y, z], as the grid has three dimensions", length: 3)
            : setting.List("two numbers or formulas, [x, y]", length: 2);
        Formula[] components = [.. given.Select(component => Read(component, scope))];
        return components is [var x] ? [x, x with { Value = 0, Text = "0" }] : components;
    }

    /// <summary>What stands for a key that is left out: a number or a plain variable.</summary>
    public static Formula Default(Table table, string key, Expr value) =>
        new(value, table.KeyOf(key), table.Where) { Text = value.Name ?? CaseIdentity.Describe(value.Constant) };

    string? Objection(string variable, Scope scope) => variable switch
    {
        _ when data.TryGetValue(variable, out Expr? value) && value.Variables.All(scope.Allows) => null,
        _ when !scope.Allows(variable) => $"but may depend only on {scope.Description}",
        _ when box is not null && BoxReader.Variables.Contains(variable) && !names.Declares(variable) =>
            box.ContainsKey(variable) ? null : $"which needs a [mesh], or else a value: box.{variable}",
        "lon" or "lat" when mesh.Projection is null => "which needs mesh.projection",
        "depth" when !hasWater && mesh.File is null => "which needs [water] or a mesh file",
        "w" when Dimension < 3 && !names.Declares("w") => "which needs a grid with z, or else to be declared",
        "eta" or "h" when !hasWater => "which needs [water]",
        _ => null,
    };

    public static Dictionary<string, Expr> InTermsOfAxes(MeshSource mesh)
    {
        Dictionary<string, Expr> meanings = [];
        if (mesh.Dimension < 3) meanings["z"] = 0;
        if (mesh.Projection is not { } projection) return meanings;
        meanings["lon"] = projection.Lon + Expr.Variable("x") / projection.MetresPerDegreeEast;
        meanings["lat"] = Expr.Variable("y") / Projection.MetresPerDegreeNorth;
        return meanings;
    }
}
