using HpcDg.Messages;
using HpcDg.Numerics;

namespace HpcDg.Meshes;

/// <summary>The sizes past which a mesh is refused, before anything is allocated for it.</summary>
internal static class MeshLimits
{
    public const int MostCells = 50_000_000;
    public const int MostNodes = 200_000_000;

    /// <summary>Far beyond any real coordinate or depth, yet small enough for their products to stay finite.</summary>
    public const double LargestValue = 1e30;

    /// <summary>What loading and distributing take at their peak.</summary>
    const int BytesPerCell = 300;

    public static void CheckCells(double cells, SourceLine where)
    {
        if (cells > MostCells) throw new InputException(where, $"the mesh would have more than {MostCells} cells, which is the limit.");
        if (MachineMemory.Shortage(cells * BytesPerCell) is { } shortage) throw new InputException(where, $"{cells} cells need {shortage}.");
    }
}
