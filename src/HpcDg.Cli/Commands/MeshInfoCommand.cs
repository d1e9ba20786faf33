using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Cli.MeshReports;
using HpcDg.Meshes;
using HpcDg.Meshes.Formats;
using HpcDg.Messages;
using HpcDg.Output.Partitioned;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class MeshInfoCommand
{
    public static Command Create(Communicator ranks)
    {
        Argument<string> file = PathArguments.Required("FILE", "A Gmsh, ADCIRC, SCHISM, SMS or partitioned mesh.");
        Option<bool> json = Flag.Named("--json", "Print JSON instead of tables.");
        Option<string> order = Choice(
            "--order", "The order to give time steps for. Default: 1.", [.. Enumerable.Range(0, SpaceSettings.HighestOrder + 1).Select(k => $"{k}")]);
        order.HelpName = "N";
        Option<string> coordinates = Choice("--coordinates", "What x and y are in. Default: what they look like.", "degrees", "metres");
        Option<string> z = Choice("--z", "What the nodes' z is, as mesh.z in a case. Default: what is usual in the format.", "depth", "elevation");
        var command = new Command("info", "Print the size, boundaries and quality of a mesh, and the elements that limit its time step.")
        {
            file, json, order, coordinates, z,
        };
        command.SetAction(line =>
        {
            Vertical? vertical = line.GetValue(z) is { } word ? Enum.Parse<Vertical>(word, ignoreCase: true) : null;
            bool? inDegrees = line.GetValue(coordinates) is { } unit ? unit == "degrees" : null;
            string path = line.GetRequiredValue(file);
            if (ranks.Together(() => ranks.IsRoot ? Inspect() : null) is not { } info) return;
            foreach (string note in info.Notes) line.InvocationConfiguration.Error.WriteLine(note);
            int degree = int.Parse(line.GetValue(order) ?? "1");
            line.InvocationConfiguration.Output.WriteLine(line.GetValue(json) ? MeshJson.Of(info, degree) : MeshText.Of(info, degree));

            MeshInfo Inspect() => !PartitionedMesh.IsAt(path) ? MeshInfo.Of(path, vertical, inDegrees)
                : (vertical, inDegrees, line.GetValue(order)) is (null, null, null) ? PartitionedMesh.Inspect(path)
                : throw new InputException(new(path), "a partitioned mesh shows its size alone. For --order, --coordinates and --z, name its original.");
        });
        return command;
    }

    static Option<string> Choice(string name, string description, params string[] words) =>
        new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(words);
}
