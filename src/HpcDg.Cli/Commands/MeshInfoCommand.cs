using System.CommandLine;
using System.Text.Json.Nodes;
using HpcDg.Meshes;
using HpcDg.Output.Partitioned;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class MeshInfoCommand
{
    public static Command Create(Communicator ranks)
    {
        Argument<string> file = PathArguments.Required("FILE", "A Gmsh or ADCIRC mesh.");
        var json = new Option<bool>("--json") { Description = "Print JSON instead of a table.", Arity = ArgumentArity.Zero };
        var command = new Command("info", "Print the size, area and boundaries of a mesh.") { file, json };
        command.SetAction(line =>
        {
            string path = line.GetRequiredValue(file);
            if (ranks.Together(() => !ranks.IsRoot ? null : PartitionedMesh.IsAt(path) ? PartitionedMesh.Inspect(path) : MeshInfo.Of(path)) is not { } info) return;
            foreach (string note in info.Notes) line.InvocationConfiguration.Error.WriteLine(note);
            line.InvocationConfiguration.Output.WriteLine(line.GetValue(json) ? AsJson(info) : AsTable(info));
        });
        return command;
    }

    static string AsJson(MeshInfo info) => new JsonObject
    {
        ["format"] = info.Format,
        ["nodes"] = info.Nodes,
        ["triangles"] = info.Triangles,
        ["quads"] = info.Quads,
        ["area"] = info.Area,
        ["boundary_edges"] = info.BoundaryEdges,
        ["boundaries"] = new JsonObject(info.Boundaries.Select(boundary => KeyValuePair.Create(boundary.Key, (JsonNode?)boundary.Value))),
    }.ToString();

    static string AsTable(MeshInfo info)
    {
        (string Label, object Value)[] rows =
        [
            ("format", info.Format),
            ("nodes", info.Nodes),
            ("triangles", info.Triangles),
            ("quads", info.Quads),
            ("area", $"{info.Area:G10}"),
            ("boundary edges", info.BoundaryEdges),
            .. info.Boundaries.Select(boundary => ($"  {boundary.Key}", boundary.Value)),
        ];
        int width = rows.Max(row => row.Label.Length);
        return string.Join('\n', rows.Select(row => $"{row.Label.PadRight(width)}  {row.Value}"));
    }
}
