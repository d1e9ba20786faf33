using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <param name="Vertex">Its global number. Each of two periodic sides has its own.</param>
/// <param name="Joined">The lowest of the vertices that periodic sides make one with it.</param>
internal readonly record struct CellCorner(Vertex Place, long Vertex, long Joined);

/// <summary>The cell across a face.</summary>
/// <param name="Number">Its global number; on a boundary, the complement of that boundary's index.</param>
/// <param name="Address">Where its <see cref="Topology"/> keeps it.</param>
/// <param name="Face">Which of its faces this is.</param>
/// <param name="IsSeam">Whether the two meet across periodic sides.</param>
internal readonly record struct CellLink(long Number, long Address, byte Face, Shape Shape, bool IsSeam)
{
    public bool IsBoundary => Number < 0;

    public static CellLink ToBoundary(int index) => new(~index, -1, 0, default, IsSeam: false);
}

/// <summary>All that there is to know of one cell, without the rest of its mesh. A <see cref="Cursor"/> fills the same one again and again.</summary>
internal sealed class MeshCell
{
    public long Number { get; set; }

    public Shape Shape { get; set; }

    public CellCorner[] Corners { get; } = new CellCorner[Shape.Hex.Corners];

    public CellLink[] Links { get; } = new CellLink[Shape.Hex.Faces];

    public Vertex Centre => Polygon.Centre(Outline(stackalloc Vertex[Corners.Length]));

    /// <summary>The places of the corners, copied to the start of <paramref name="room"/>.</summary>
    public Span<Vertex> Outline(Span<Vertex> room)
    {
        Span<Vertex> outline = room[..Shape.Corners];
        for (int k = 0; k < outline.Length; k++) outline[k] = Corners[k].Place;
        return outline;
    }
}

/// <summary>Reads the cells of a <see cref="Topology"/>, fastest in the order of their addresses.</summary>
internal abstract class Cursor : IDisposable
{
    /// <summary>Valid until the next call.</summary>
    public abstract MeshCell At(long address);

    public virtual void Dispose()
    {
    }
}
