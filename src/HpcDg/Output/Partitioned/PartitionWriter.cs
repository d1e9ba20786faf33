using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcDg.Meshes;
using HpcDg.Meshes.Sharing;
using HpcDg.Numerics;
using HpcDg.Output.Checkpoints;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Partitioned;

/// <summary>Writes the cells of a grid or of a mesh that is held whole: part by part, and along a Hilbert curve within each. One process does it all.</summary>
internal sealed class PartitionWriter
{
    readonly Mesh mesh;
    readonly Topology cells;

    /// <summary>The address of the cell in each row, and the reverse.</summary>
    readonly int[] addresses, rows;

    readonly long[] cuts;

    /// <param name="mesh">In the plane, and not refined.</param>
    public PartitionWriter(Mesh mesh, int parts)
    {
        MeshLimits.CheckCells(mesh.Count, mesh.Source.Where);
        (this.mesh, cells, Shares shares) = (mesh, mesh.Topology, mesh.Partition(parts));
        (addresses, rows, cuts, Sizes) = (new int[mesh.Count], new int[mesh.Count], new long[parts + 1], shares.Measure(cells));
        using Cursor cursor = cells.Open();
        for (int part = 0; part < parts; part++)
        {
            int[] places = PartBuilder.AlongCurve(cells, cursor, shares, part);
            foreach ((int index, long address) in shares.Addresses(part).Index()) addresses[rows[address] = (int)cuts[part] + places[index]] = (int)address;
            cuts[part + 1] = cuts[part] + places.Length;
        }
    }

    public PartSize[] Sizes { get; }

    /// <summary>Writes the file under its temporary name.</summary>
    /// <param name="conditioned">The boundaries that had a condition when the mesh was loaded.</param>
    public void Write(string path, IReadOnlySet<string> conditioned)
    {
        List<Page> pages = [];
        VisitPages((held, vertices) => pages.Add(new(
            pages is [.., var last] ? last.FirstVertex + last.Vertices : 0, vertices.Length,
            Box.Around([.. vertices.ToArray().Select(vertex => new Vertex(vertex.X, vertex.Y, 0))]), Page.ChecksumOf(held, vertices))));
        long vertexRows = pages[^1].FirstVertex + pages[^1].Vertices;

        // A grid numbers its nodes from 1.
        NodeNumbers? listed = mesh.Source.Grid is null ? cells.Around([]).Numbers.Value : null;
        long[] nodes = [.. Enumerable.Range(0, (int)cells.VertexCount).Select(node => listed?[node] ?? node + 1)];
        BoundarySegment[][] edges = [.. Enumerable.Range(0, mesh.BoundaryNames.Count).Select(cells.Segments)];
        byte[] json = Header(edges, nodes, conditioned).ToJson();

        long bytes = json.Length + Bytes<Page>(pages.Count) + Bytes<CellRow>(cells.Count) + Bytes<VertexRow>(vertexRows) + Bytes<long>(nodes.Length)
            + Bytes<BoundarySegment>(edges.Sum(boundary => boundary.Length));
        Hdf5Writer.Write(path, bytes, new SingleRank(), file =>
        {
            file.Text(file.Root, "format", MeshHeader.Format);
            file.Number<long>(file.Root, "version", MeshHeader.Version);
            file.Number(file.Root, "checksum", PartitionedFile.ChecksumOf(json, [.. pages]));
            WriteAll(file, "header", json);
            WriteAll<Page>(file, "pages", [.. pages], Page.Members);
            WriteAll(file, "nodes", nodes);
            WriteAll<BoundarySegment>(file, "edges", [.. edges.SelectMany(boundary => boundary)], StoredBoundary.Members);
            var cellTable = file.Table<CellRow>(file.Root, "cells", [cells.Count], 0, CellRow.Members);
            var vertexTable = file.Table<VertexRow>(file.Root, "vertices", [vertexRows], 0, VertexRow.Members);
            VisitPages((held, vertices) =>
            {
                Append(cellTable, held);
                Append(vertexTable, vertices);
            });
        });

        static long Bytes<T>(long count) => count * Unsafe.SizeOf<T>();
    }

    static void WriteAll<T>(Hdf5Writer file, string name, T[] values, Member[]? members = null) where T : unmanaged =>
        Append(file.Table<T>(file.Root, name, [values.Length], 0, members), values);

    static void Append<T>(TableWriter<T> table, ReadOnlySpan<T> values) where T : unmanaged
    {
        values.CopyTo(table.Append(values.Length));
        table.Flush();
    }

    void VisitPages(Action<ReadOnlySpan<CellRow>, ReadOnlySpan<VertexRow>> visit)
    {
        (List<CellRow> held, List<VertexRow> vertices, Dictionary<long, short> places) = ([], [], []);
        Func<CellCorner, short> place = Place;
        using Cursor cursor = cells.Open();
        foreach (int[] page in addresses.Chunk(Page.Cells))
        {
            held.AddRange(page.Select(address => new CellRow(cursor.At(address), rows, place)));
            visit(CollectionsMarshal.AsSpan(held), CollectionsMarshal.AsSpan(vertices));
            held.Clear();
            vertices.Clear();
            places.Clear();
        }

        short Place(CellCorner corner)
        {
            (double x, double y, double depth) = corner.Place;
            if (places.TryAdd(corner.Vertex, (short)vertices.Count)) vertices.Add(new(x, y, depth, corner.Vertex, corner.Joined));
            return places[corner.Vertex];
        }
    }

    MeshHeader Header(BoundarySegment[][] edges, long[] nodes, IReadOnlySet<string> conditioned)
    {
        (double area, long joined, long nodesChecksum) = (0, 0, 0);
        Span<Vertex> room = stackalloc Vertex[Cells.Stride];
        using Cursor cursor = cells.Open();
        for (long address = 0; address < cells.Count; address++)
        {
            MeshCell cell = cursor.At(address);
            area += Polygon.SignedArea(cell.Outline(room));
            foreach (CellLink link in cell.Links.AsSpan(0, cell.Shape.Faces)) joined += link.IsSeam ? 1 : 0;
        }
        for (int node = 0; node < nodes.Length; node++) nodesChecksum += PartitionedFile.ChecksumOf(node, nodes[node]);

        (Box box, Projection? projection) = (cells.Extent, mesh.Projection);
        StoredBoundary[] boundaries = [.. mesh.BoundaryNames.Zip(edges, (name, own) =>
            new StoredBoundary(name, mesh.OpenBoundaries.Contains(name), own.Length, Checksum.Hash<BoundarySegment>(own, seed: 0)))];
        return new(
            cells.Count, cells.Quads, nodes.Length, nodesChecksum, mesh.HasDepth, [box.Left, box.Bottom, box.Right, box.Top],
            area / (projection?.MetresPerDegreeEast * Projection.MetresPerDegreeNorth ?? 1), joined, boundaries,
            mesh.Sides ?? new(boundaries.Select(boundary => KeyValuePair.Create(boundary.Name, boundary.Edges))),
            projection is null ? [] : [projection.Lon, projection.Lat], [.. mesh.Source.Periodic.Select(pair => (string[])[pair.First, pair.Second])],
            new(mesh.ShapedBy.Select(name => KeyValuePair.Create(name, conditioned.Contains(name)))), [.. mesh.Notes], cuts)
        { Z = mesh.Source.Z?.ToString() };
    }
}
