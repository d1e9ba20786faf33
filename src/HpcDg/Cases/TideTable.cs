using HpcDg.Messages;
using HpcDg.Physics.Water;

namespace HpcDg.Cases;

/// <summary>
/// At a node, eta is the sum over the constituents of NodalFactor * Amplitude * cos(Omega t + EquilibriumArgument - Phase).
/// </summary>
/// <param name="Nodes">For each node, by its number in the mesh file, one harmonic for each constituent, in their order.</param>
/// <param name="Where">The table's own file.</param>
internal sealed record TideTable(
    IReadOnlyList<Constituent> Constituents, IReadOnlyDictionary<long, IReadOnlyList<Harmonic>> Nodes, SourceLine Where);

/// <summary>The amplitude is in metres, and the phase lag in radians.</summary>
internal readonly record struct Harmonic(double Amplitude, double Phase);
