using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>One of two curves that a file says are periodic: those of its nodes and edges that the file lists, which may be none.</summary>
internal sealed record CurveSide(IReadOnlyList<int> Nodes, IReadOnlyList<(int From, int To)> Edges);

/// <summary>A curve that is the image of another. Their nodes correspond in order.</summary>
/// <param name="Affine">The map from the original to the image as a 4 by 4 matrix by rows, or empty.</param>
internal sealed record PeriodicCurve(CurveSide Image, CurveSide Original, double[] Affine, SourceLine Where);
