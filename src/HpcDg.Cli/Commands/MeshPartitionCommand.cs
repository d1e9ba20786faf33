using System.CommandLine;
using HpcDg.Cases;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli.Commands;

internal static class MeshPartitionCommand
{
    public static Command Create(Communicator ranks)
    {
        Argument<string> file = PathArguments.Required("FILE", "A mesh; or a case in a .toml file, whose projection and periodic sides are then applied.");
        var parts = new Option<string>("--parts") { HelpName = "N", Description = "The ranks that it is cut for. It serves any other number too." };
        Option<string?> path = PathArguments.Optional("--out", "MESH.h5", "The file to write.");
        parts.Required = path.Required = true;
        Option<bool> overwrite = Flag.Named("--overwrite", "Replace that file if it exists.");
        Option<string[]> overrides = new CaseArguments().Overrides;
        var command = new Command("partition", "Write a mesh as an HDF5 file of which each rank reads only its part.")
        {
            file, parts, path, overrides, overwrite,
        };
        command.SetAction(line =>
        {
            if (!int.TryParse(line.GetValue(parts), out int count) || count is < 1 or > MeshPartition.MostParts)
                throw new InputException($"--parts takes a whole number from 1 to {MeshPartition.MostParts}, not '{line.GetValue(parts)}'.");
            (string read, string written) = (line.GetRequiredValue(file), line.GetRequiredValue(path)!);
            MeshPartition? made = ranks.Together(() =>
                ranks.IsRoot ? MeshPartition.Write(read, line.GetValue(overrides) ?? [], count, written, line.GetValue(overwrite)) : null);
            if (made is null) return;
            foreach (string note in made.Notes) line.InvocationConfiguration.Error.WriteLine(note);
            line.InvocationConfiguration.Output.WriteLine($"""
                Wrote {written}. Name it as mesh.file, and leave the rest of the case as it is.
                cells       {made.Parts.Sum(part => part.Elements):N0}
                parts       {count:N0}, of {made.Parts.Min(part => part.Elements):N0} to {made.Parts.Max(part => part.Elements):N0} cells
                cut edges   {made.Parts.Sum(part => part.HaloFaces) / 2:N0}
                neighbours  up to {made.Parts.Max(part => part.Neighbours)} for a part
                """);
        });
        return command;
    }
}
