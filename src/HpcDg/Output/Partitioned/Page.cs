using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Output.Hdf5;

namespace HpcDg.Output.Partitioned;

/// <summary>Consecutive cells of a partitioned mesh, with their own copies of their vertices: the least that is read, and checked, at a time.</summary>
/// <param name="FirstVertex">Its first row in the table of vertices.</param>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Page(long FirstVertex, long Vertices, Box Extent, long Checksum)
{
    /// <summary>In each but the last.</summary>
    public const int Cells = 4096;

    public static readonly Member[] Members =
        [new("first_vertex", 0, typeof(long)), new("vertices", 8, typeof(long)), new("extent", 16, typeof(double), 4), new("checksum", 48, typeof(long))];

    public static long ChecksumOf(ReadOnlySpan<CellRow> cells, ReadOnlySpan<VertexRow> vertices) =>
        Checkpoints.Checksum.Hash(vertices, seed: Checkpoints.Checksum.Hash(cells, seed: 0));
}

[StructLayout(LayoutKind.Sequential)]
internal readonly record struct VertexRow(double X, double Y, double Depth, long Vertex, long Joined)
{
    public static readonly Member[] Members = [new("place", 0, typeof(double), 3), new("vertex", 24, typeof(long)), new("joined", 32, typeof(long))];
}

/// <summary>A row of the table of cells. It has no padding, so its bytes can be summed.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct CellRow
{
    public static readonly Member[] Members =
    [
        new("number", 0, typeof(long)),
        new("across", 8, typeof(long), 4),
        new("across_row", 40, typeof(long), 4),
        new("corners", 72, typeof(short), 4),
        new("across_face", 80, typeof(byte), 4),
        new("across_kind", 84, typeof(byte), 4),
    ];

    const int Quad = 1, Seam = 2;

    readonly long number;
    readonly InlineArray4<long> across, acrossRow;
    readonly InlineArray4<short> corners;
    readonly InlineArray4<byte> acrossFace, acrossKind;

    /// <param name="rows">The row of the cell at each address.</param>
    /// <param name="place">Gives a corner its place among the vertices of the page.</param>
    public CellRow(MeshCell cell, int[] rows, Func<CellCorner, short> place)
    {
        (number, corners[3]) = (cell.Number, Meshes.Cells.None);
        for (int k = 0; k < cell.Shape.Corners; k++)
        {
            CellLink link = cell.Links[k];
            (corners[k], across[k], acrossRow[k], acrossFace[k]) = (place(cell.Corners[k]), link.Number, link.IsBoundary ? -1 : rows[link.Address], link.Face);
            acrossKind[k] = (byte)((link.Shape == Shape.Quad ? Quad : 0) | (link.IsSeam ? Seam : 0));
        }
    }

    public void CopyTo(MeshCell cell, ReadOnlySpan<CellCorner> vertices)
    {
        (cell.Number, cell.Shape) = (number, corners[3] == Meshes.Cells.None ? Shape.Triangle : Shape.Quad);
        for (int k = 0; k < cell.Shape.Corners; k++)
        {
            Shape shape = (acrossKind[k] & Quad) != 0 ? Shape.Quad : Shape.Triangle;
            (cell.Corners[k], cell.Links[k]) = (vertices[corners[k]], new(across[k], acrossRow[k], acrossFace[k], shape, (acrossKind[k] & Seam) != 0));
        }
    }
}
