using HpcDg.Meshes.Formats;

namespace HpcDg.Meshes;

/// <summary>Reads a mesh file whole, joins its periodic sides, and names its boundaries.</summary>
internal static class FileMesh
{
    /// <param name="copies">How many ranks of this machine do the same.</param>
    public static Mesh Read(MeshSource source, IReadOnlySet<string> conditioned, long copies)
    {
        MeshDraft draft = MeshFile.Read(source.File ?? "", source.Projection, source.Where, source.Z);
        MeshLimits.CheckTotal(draft.CellCount, source);
        MeshLimits.CheckCells(draft.CellCount, source.Where, copies);
        Cells cells = Connectivity.Connect(draft);
        var boundaries = new Boundaries(draft, cells);

        var periodic = new PeriodicSides(draft, cells, boundaries, conditioned);
        foreach ((string first, string second) in source.Periodic) periodic.Join(first, second, source.Where);
        string[] onCurves = periodic.JoinCurves();

        string[] names = boundaries.Assign(conditioned, source.Where);
        Survey.Inspect(draft, cells, boundaries, walls: names.Except(conditioned));
        return new(source, new ListedCells(cells, draft.Numbers), names)
        {
            OpenBoundaries = [.. draft.OpenBoundaries.Intersect(names)],
            HasDepth = draft.HasDepth,
            Notes = [.. draft.Notes.Distinct()],
            Sides = boundaries.EdgeCounts,
            ShapedBy = [.. onCurves.Union(boundaries.ByFace.Where(face => face.Count() > 1).SelectMany(face => face))],
        };
    }
}
