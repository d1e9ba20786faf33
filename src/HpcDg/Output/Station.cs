using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Output;

/// <summary>A named point, in the mesh's coordinates after projection.</summary>
internal sealed record Station(string Name, double X, double Y, SourceLine Where)
{
    public double Z { get; init; }

    public Vertex Place => new(X, Y, 0) { Z = Z };
}
