using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>A boundary as a fort.14 lists it. ADCIRC's other files give their values in the order of these nodes.</summary>
/// <param name="Type">IBTYPE, or null for an open boundary.</param>
internal sealed record NodeString(string Name, int? Type, IReadOnlyList<int> Nodes, SourceLine Where)
{
    /// <summary>Whether ADCIRC is given a flow through it.</summary>
    public bool HasFlow => IsFlow(Type);

    public static bool IsFlow(long? type) => type is 2 or 12 or 22 or 32 or 52 or 102 or 112 or 122 or 152;
}
