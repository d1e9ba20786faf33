using HpcDg.Formulas;

namespace HpcDg.Physics;

/// <summary>Proceeds at Constant times each reactant raised to its coefficient. No species appears twice on one side.</summary>
internal sealed record Reaction(
    IReadOnlyList<(string Species, double Coefficient)> Reactants,
    IReadOnlyList<(string Species, double Coefficient)> Products,
    Expr Constant);
