using HpcDg.Messages;

namespace HpcDg.Cases.Adapting;

/// <summary>The table <c>adapt.mesh</c>.</summary>
/// <param name="Levels">How often the edges of the case's own mesh may be halved.</param>
/// <param name="Every">Null to follow the speed of the flow.</param>
/// <param name="Fields">Those whose errors count, by their places in the state.</param>
internal sealed record MeshAdaptSettings(double Tolerance, int Levels, int MostElements, double? Every, IReadOnlyList<int> Fields, SourceLine Where)
    : IAdaptSettings
{
    /// <summary>Two cuts halve all edges of a triangle.</summary>
    public int MostCuts => 2 * Levels;

    public IAdapter Begin(Simulation simulation) => new MeshAdapter(this, simulation);
}
