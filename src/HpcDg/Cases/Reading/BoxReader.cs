using HpcDg.Numerics;
using HpcDg.Output;

namespace HpcDg.Cases.Reading;

/// <summary>A case without [mesh] is a well-mixed box: one cell of unit volume and order 0, through which nothing flows.</summary>
internal static class BoxReader
{
    public const string Name = "box";

    /// <summary>The variables that a mesh or the water would give to formulas, and which [box] may.</summary>
    public static readonly string[] Variables = ["x", "y", "z", "lon", "lat", "depth", "eta", "u", "v", "w", "h"];

    const string Reason = "in a well-mixed box. Add a [mesh]";

    public static MeshSettings Read(Table root, Table box, Names names)
    {
        RefuseKeys(root);
        Dictionary<string, double> given = [];
        foreach (string name in Variables)
        {
            if (names.Declares(name)) box.Forbid(name, $"where the case gives '{name}' a meaning of its own");
            if (box.Read<double?>(name, null, setting => names.Number(setting)) is { } value) given[name] = value;
        }
        return new(new(root.Where) { Grid = new(new(0, 1, Cells: 1, Periodic: false), default, Shape.Interval) }, root.Where) { Box = given };
    }

    /// <summary>Puts the box's order and its one station in place of the defaults.</summary>
    public static Case Complete(Case settings) => settings with
    {
        Space = settings.Space with { Order = settings.Space.Order with { Value = 0 } },
        Output = settings.Output with { Formats = [], Stations = [new Station(Name, 0.5, 0, settings.Mesh.Where)] },
    };

    static void RefuseKeys(Table root)
    {
        Table transport = root.Open("transport"), species = transport.Open("species"), output = root.Open("output"), data = root.Open("data");
        Refuse(root, "space", "water");
        Refuse(root.Open("time"), "cfl", "local");
        Refuse(transport, "velocity", "streamfunction", "diffusivity");
        foreach (string name in species.Keys) Refuse(species.Open(name), "inflow", "diffusivity", "boundary", "order");
        foreach (string name in data.Keys) Refuse(data.Open(name), "grid", "nodes");
        Refuse(output, "stations");
        if (output["formats"] is not { Value: Array { Length: 0 } }) Refuse(output, "formats");
    }

    static void Refuse(Table table, params string[] keys) => Array.ForEach(keys, key => table.Forbid(key, Reason));
}
