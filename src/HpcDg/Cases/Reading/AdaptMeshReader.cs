using HpcDg.Cases.Adapting;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Meshes.Bisection;
using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Cases.Reading;

/// <summary>The table <c>adapt.mesh</c>.</summary>
internal static class AdaptMeshReader
{
    public const double DefaultTolerance = 1e-3;
    public const int DefaultLevels = 3;

    /// <summary>Below this, rounding would pass for an error.</summary>
    const double LeastTolerance = 1e-7;

    /// <summary>Null if the case has no such table.</summary>
    public static MeshAdaptSettings? Read(Table mesh, Case settings, Names names)
    {
        if (!mesh.Exists) return null;
        string[] fields = [.. settings.Water is null ? (string[])[] : ["eta", "u", "v"], .. settings.Transport?.Species.Select(species => species.Label) ?? []];
        var adapt = new MeshAdaptSettings(
            mesh.Read("tolerance", DefaultTolerance, setting =>
                names.Number(setting, $"at least {LeastTolerance:0e0} and below 1", value => value is >= LeastTolerance and < 1)),
            mesh.Read("levels", DefaultLevels, setting => names.Whole(setting, 1, Leaves.MostLevels / 2)),
            mesh.Read("max_elements", MeshLimits.MostCells, setting => names.Whole(setting, 1, MeshLimits.MostCells)),
            mesh.Read<double?>("every", null, setting => names.Positive(setting)),
            [.. mesh.Read("fields", fields, setting => ReadFields(setting, fields)).Select(name => Array.IndexOf(fields, name))],
            mesh.Where);
        mesh.Close();
        mesh.NoteExistence();
        if (settings.Time.IsSteady) mesh.Forbid("every", "with time.steady = true, which adapts after each solve");
        return Obstacle(settings) is { } obstacle ? throw new InputException(mesh.Where, $"adapt.mesh cannot go with {obstacle}.") : adapt;
    }

    static string[] ReadFields(Setting setting, string[] fields)
    {
        const string Expected = "a list of one or more fields, such as [\"eta\"]";
        string[] named = [.. setting.List(Expected).Select(item => item.Word(fields))];
        return named.Length > 0 ? [.. fields.Intersect(named)] : throw setting.Expected(Expected);
    }

    static string? Obstacle(Case settings) => settings switch
    {
        { Mesh.Box: not null } => "a well-mixed box, which has no mesh",
        { Space.Method: not Method.Dg } => $"space.method = \"{Setting.WordFor(settings.Space.Method)}\"",
        { Mesh.Source.Grid.Shape: not Shape.Triangle and var shape } =>
            $"a grid of shape \"{Setting.WordFor(shape)}\": it needs mesh.grid.shape = \"triangle\"",
        { Space.Order.Value.Constant: null } => "a space.order that varies from place to place",
        { Output.Analysis.Highest: true } => "output.highest, which is kept at fixed nodes",
        { Output.Analysis: not null } => "output.harmonics, which are kept at fixed nodes",
        _ => null,
    };
}
