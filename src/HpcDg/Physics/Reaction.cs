using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Physics;

/// <summary>Proceeds at Constant times each reactant raised to its coefficient. No species appears twice on one side.</summary>
/// <param name="Products">In a mechanism, one that is used up without entering the rate has a negative coefficient.</param>
internal sealed record Reaction(
    IReadOnlyList<(string Species, double Coefficient)> Reactants,
    IReadOnlyList<(string Species, double Coefficient)> Products,
    Expr Constant)
{
    /// <summary>For messages: the equation, after its label if it has one.</summary>
    public string Text { get; init; } = "";

    public SourceLine Where { get; init; }
}
