using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics.Water;

namespace HpcDg.Output.Analysis;

/// <summary>What a run gathers from all of its steps.</summary>
/// <param name="Regions">Where run-up is wanted, besides over the whole mesh.</param>
internal sealed record AnalysisSettings(bool Highest, IReadOnlyList<Region> Regions, HarmonicSettings? Harmonics);

/// <param name="Inside">A formula of x and y that is positive in the region.</param>
internal sealed record Region(string Name, Expr Inside, SourceLine Where)
{
    public bool Holds(double x, double y) => Inside.Evaluate(name => name == "x" ? x : y) > 0;
}

/// <param name="End">Infinite unless given, so that a restart may lengthen the record.</param>
internal sealed record HarmonicSettings(IReadOnlyList<Constituent> Constituents, double Start, double End, SourceLine Where);
