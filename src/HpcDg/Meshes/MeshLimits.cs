using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>The sizes past which a mesh is refused, before anything is allocated for it.</summary>
internal static class MeshLimits
{
    /// <summary>Of a whole mesh. It leaves room in 64 bits to number every node of every element.</summary>
    public const double MostInAll = 1e12;

    /// <summary>That one process holds. It numbers their faces in 32 bits.</summary>
    public const int MostCells = 250_000_000;

    public const int MostNodes = 200_000_000;
    public const int MostAlongAxis = 1_000_000_000;

    /// <summary>Far beyond any real coordinate or depth, yet small enough for their products to stay finite.</summary>
    public const double LargestValue = 1e30;

    /// <summary>A cell that is thinner than this, relative to its length, has no area.</summary>
    public const double Thinnest = 1e-10;

    /// <summary>What reading a file whole, or making a part, takes at its peak.</summary>
    const int BytesPerCell = 300;

    public static void CheckTotal(double unrefined, MeshSource source)
    {
        if (unrefined * Math.Pow(1 << source.Dimension, source.Refine) > MostInAll)
            throw new InputException(source.Where, $"the mesh would have more than {MostInAll:0e0} cells, which is the limit.");
    }

    /// <summary>For a mesh that is held whole.</summary>
    /// <param name="copies">How many ranks of this machine hold it.</param>
    public static void CheckCells(double cells, SourceLine where, long copies = 1)
    {
        if (cells > MostCells)
            throw new InputException(where, $"the mesh would have more than {MostCells} cells, which is the limit for one that is held whole.");
        if (MachineMemory.Shortage(cells * copies * BytesPerCell) is not { } shortage) return;
        throw new InputException(where, copies == 1
            ? $"{cells} cells need {shortage}."
            : $"{copies} ranks that each hold all {cells} cells need {shortage}. Unless it adapts, a mesh from `hpcdg mesh partition` is not held whole.");
    }

    /// <param name="neighbours">How many of the ranks are on this machine.</param>
    public static void CheckShare(long cells, int ranks, long neighbours, SourceLine where)
    {
        long each = (cells + ranks - 1) / ranks;
        if (each > MostCells)
            throw new InputException(where, $"a rank would hold more than {MostCells} cells, which is the limit. Use more ranks or fewer cells.");
        if (MachineMemory.Shortage((double)each * neighbours * BytesPerCell) is { } shortage)
            throw new InputException(where, $"this machine would hold {each * neighbours:N0} cells: they need {shortage}. Use more machines or fewer cells.");
    }
}
