using HpcDg.Meshes;

namespace HpcDg.Output.Partitioned;

/// <summary>A file of <c>hpcdg mesh partition</c> in the place of its original.</summary>
internal static class PartitionedMesh
{
    const string Cure = "Partition the original again from this case: hpcdg mesh partition CASE --set mesh.file=ORIGINAL.";

    static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', (byte)'\r', (byte)'\n', 0x1a, (byte)'\n'];

    /// <summary>Whether a file is HDF5. What is wrong with any other is for the readers of text to say.</summary>
    public static bool IsAt(string? path)
    {
        try
        {
            // Pipes and devices have no length, and opening one might never end.
            if (!File.Exists(path)) return false;
            if (((FileInfo?)File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new(path)).Length == 0) return false;
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            Span<byte> head = stackalloc byte[Signature.Length];
            return head[..file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)].SequenceEqual(Signature);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            return false;
        }
    }

    /// <summary>Reads the header alone, and refuses a case that would have made another mesh of the original.</summary>
    public static Mesh Load(MeshSource source, IReadOnlySet<string> conditioned)
    {
        var file = new PartitionedFile(source.File!, source.Where);
        MeshHeader header = file.Header;
        if (Difference(header, source, conditioned) is { } difference) throw file.Refusal($"was partitioned {difference}. {Cure}");

        Projection? projection = header.Projected() is null ? source.Projection : null;
        if (projection is not null && header.Extent is [var left, var bottom, var right, var top]
            && !(Projection.Takes(left, bottom) && Projection.Takes(right, top)))
            throw file.Refusal($"runs from ({left}, {bottom}) to ({right}, {top}): no longitudes and latitudes. For a mesh in metres, remove mesh.projection.");
        MeshLimits.CheckTotal(header.Cells, source);
        return new(source, new PartitionedCells(file, projection), [.. header.Boundaries.Select(boundary => boundary.Name)])
        {
            OpenBoundaries = [.. header.Boundaries.Where(boundary => boundary.IsOpen).Select(boundary => boundary.Name)],
            HasDepth = header.HasDepth,
            Notes = projection is null ? header.Notes : [],
        };
    }

    /// <summary>What <see cref="MeshInfo.Of"/> says of the original. It reads and checks the whole file, in little memory.</summary>
    public static MeshInfo Inspect(string path)
    {
        var file = new PartitionedFile(path, namedAt: null);
        MeshHeader header = file.Header;
        using (Cursor cursor = new PartitionedCells(file, projection: null).Open())
        {
            for (long row = 0; row < header.Cells; row += Page.Cells) cursor.At(row);
        }
        file.Numbers();
        long edges = Enumerable.Range(0, header.Boundaries.Length).Sum(boundary => (long)file.Edges(boundary).Length);
        return new(
            $"partitioned, version {MeshHeader.Version}, {header.Parts.Length - 1} parts", (int)header.Nodes, (int)(header.Cells - header.Quads),
            (int)header.Quads, header.Area, (int)(edges + header.JoinedEdges), header.Sides, header.Notes);
    }

    /// <summary>Periodic sides are matched after projection, so only a mesh without any can be projected as it is read.</summary>
    static string? Difference(MeshHeader header, MeshSource source, IReadOnlySet<string> conditioned)
    {
        Projection? projected = header.Projected();
        if (projected is not null && projected != source.Projection)
            return $"with mesh.projection = {{ lon = {projected.Lon}, lat = {projected.Lat} }}, which this case does not have";
        if (projected is null && source.Projection is not null && header.JoinedEdges > 0) return "with periodic sides and without this case's mesh.projection";
        if (source.Z is { } z && header.Z != $"{z}") return "without this case's mesh.z, and has its depths already";

        string[][] pairs = [.. source.Periodic.Select(pair => (string[])[pair.First, pair.Second])];
        if (Show(pairs) != Show(header.Periodic)) return $"with mesh.periodic = {Show(header.Periodic)}, and this case has {Show(pairs)}";
        foreach ((string name, bool had) in header.Conditioned)
        {
            if (conditioned.Contains(name) == had) continue;
            return $"{(had ? "with" : "without")} a condition on '{name}', which is periodic or shares edges, and this case gives it {(had ? "none" : "one")}";
        }
        return null;

        static string Show(string[][] pairs) => $"[{string.Join(", ", pairs.Select(pair => $"[\"{pair[0]}\", \"{pair[1]}\"]"))}]";
    }
}
