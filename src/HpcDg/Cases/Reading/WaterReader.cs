using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Physics.Water;

namespace HpcDg.Cases.Reading;

internal static class WaterReader
{
    static readonly string[] Fields = ["eta", "u", "v"];

    public static WaterSettings Read(Table water, Table species, FormulaReader formulas, MeshSource mesh, CasePaths paths)
    {
        if (mesh.Dimension == 3) throw water.Error("is averaged over the depth, so it takes no grid with z. Give the depth as water.depth.");
        Names names = formulas.Names;
        Formula calm = FormulaReader.Default(water, "wind_stress", 0);
        double gravity = water.Read("gravity", 9.81, names.Positive);
        double density = water.Read("density", 1000, names.Positive);
        bool linear = water.Read("linear", false, setting => setting.Flag());
        Formula depth = water.Read("depth", FormulaReader.Default(water, "depth", Expr.Variable("depth")), ReadDepth);
        double? minDepth = water.Read<double?>("min_depth", null, setting => names.Positive(setting));
        Formula coriolis = formulas.Read(water, "coriolis", Scope.State, fallback: 0);
        Formula[] wind = water.Read("wind_stress", [calm, calm], setting => formulas.Vector(setting, Scope.State, transverse: true));
        Formula potential = formulas.Read(water, "potential", Scope.PositionAndTime, fallback: 0);
        Formula pressure = formulas.Read(water, "pressure", Scope.PositionAndTime, fallback: 0);
        Formula viscosity = formulas.Read(water, "viscosity", linear ? Scope.PlaceAndTime : Scope.Flow, fallback: 0);
        if (viscosity.Value.Constant < 0) throw water["viscosity"]!.Expected("zero or positive");
        Table friction = water.Open("friction"), initial = water.Open("initial"), exact = water.Open("exact");
        Table boundaries = water.Open("boundary");
        water.Close();
        if (linear) water.Forbid("min_depth", "with water.linear = true, which cannot run dry");
        if (mesh.File is null && water["depth"] is null)
            throw water.Error("needs the key 'depth', because a grid has no depths of its own.");

        Formula[] initialState = [.. Fields.Select(field => formulas.Read(initial, field, Scope.PlaceAndTime, fallback: 0))];
        initial.Close();
        Formula?[] exactState = [.. Fields.Select(field => formulas.Optional(exact, field, Scope.PlaceAndTime))];
        exact.Close();
        return new(
            gravity, density, linear, depth, minDepth, coriolis, ReadFriction(friction, formulas), wind[0], wind[1], potential, pressure, viscosity,
            initialState, exactState,
            [.. boundaries.Keys.Select(name => WaterBoundaryReader.Read(name, boundaries.Open(name), species, formulas, paths, exactState))]);

        Formula ReadDepth(Setting setting)
        {
            Formula given = formulas.Read(setting, Scope.Place);
            return mesh.File is null && given.Value.Variables.Contains("depth")
                ? throw setting.Error("depends on 'depth', which here is the mesh file's, and a grid has none.")
                : given;
        }
    }

    static FrictionSettings? ReadFriction(Table friction, FormulaReader formulas)
    {
        FrictionSettings? found = null;
        foreach (FrictionLaw law in Enum.GetValues<FrictionLaw>())
        {
            if (formulas.Optional(friction, Setting.WordFor(law), Scope.State) is not { } coefficient) continue;
            if (coefficient.Value.Constant < 0)
                throw friction[Setting.WordFor(law)]!.Error($"must be zero or positive, not {coefficient.Text}.");
            found = new(law, coefficient);
        }
        friction.Close();
        friction.AllowOneOf([.. friction.Keys]);
        return found;
    }
}
