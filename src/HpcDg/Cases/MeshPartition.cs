using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Partitioned;

namespace HpcDg.Cases;

/// <summary>The work of <c>hpcdg mesh partition</c>, and what it has to tell.</summary>
internal sealed record MeshPartition(PartSize[] Parts, IReadOnlyList<string> Notes)
{
    public const int MostParts = 1_000_000;

    /// <summary>It makes no collective call.</summary>
    /// <param name="file">A mesh, or a case if its name ends in .toml.</param>
    public static MeshPartition Write(string file, IReadOnlyList<string> overrides, int parts, string path, bool overwrite)
    {
        Case? settings = file.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) ? CaseReader.Read(file, overrides) : null;
        if (settings is null && overrides.Count > 0) throw new InputException(new(file), "--set changes a case, and only a .toml file is taken for one.");
        MeshSource source = (settings?.Mesh.Source ?? new(new(file)) { File = file }) with { Refine = 0 };
        if (settings?.Mesh.Box is not null) throw new InputException(source.Where, "this case has no [mesh] to partition.");
        if (source.Dimension != 2)
            throw new InputException(source.Where, "only a plane mesh can be written to a file. A grid needs none: each rank makes its own part of it.");
        if (PartitionedMesh.IsAt(source.File))
            throw new InputException(source.Where, $"'{source.File}' is HDF5 already. Name the original. A partitioned mesh serves any number of ranks.");
        CheckDestination(path, overwrite, [file, source.File ?? file]);

        HashSet<string> conditioned = settings is null ? [] : CaseMesh.Conditioned(settings);
        Mesh mesh = Mesh.Load(source, conditioned);
        var writer = new PartitionWriter(mesh, parts);
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            writer.Write(path, conditioned);
            Disk.Sync(Disk.Partial(path));
            File.Move(Disk.Partial(path), path, overwrite);
        }
        catch (Exception error) when (Disk.IsFault(error) || error is RunFailedException)
        {
            Disk.Discard(Disk.Partial(path));
            throw new RunFailedException(error is RunFailedException ? error.Message.Replace(Disk.Advice, "") : $"Cannot write {path}: {Disk.Cause(error)}.");
        }
        return new(writer.Sizes, mesh.Notes);
    }

    static void CheckDestination(string path, bool overwrite, string[] inputs)
    {
        SourceLine where = new(path);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path)) throw new InputException(where, "this is a folder. --out takes the name of a file.");
        try
        {
            if (File.Exists(path) && inputs.Where(File.Exists).Any(input => Resolved(input) == Resolved(path)))
                throw new InputException(where, "this is the file to be partitioned. Give --out another name.");
            if (File.Exists(path) && !overwrite) throw new InputException(where, "this file exists. Give --out another name, or add --overwrite.");
            Disk.RequireWritable(Path.GetDirectoryName(Path.GetFullPath(path))!);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new InputException(where, $"this file cannot be written: {Disk.Cause(error)}.");
        }

        static string Resolved(string file) => File.ResolveLinkTarget(Path.GetFullPath(file), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(file);
    }
}
