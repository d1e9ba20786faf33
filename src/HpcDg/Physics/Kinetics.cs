using HpcDg.Formulas;

namespace HpcDg.Physics;

/// <summary>Rates of change of concentration, by the law of mass action.</summary>
internal static class Kinetics
{
    /// <summary>What the reactions together add to one species.</summary>
    public static Expr Production(string species, IEnumerable<Reaction> reactions) => Sum(reactions.Select(reaction =>
        Count(reaction.Products, species) - Count(reaction.Reactants, species) is not 0 and var gain ? gain * Rate(reaction) : null).OfType<Expr>());

    /// <summary>A bound on the eigenvalues of the Jacobian: the largest sum of magnitudes in a row.</summary>
    public static Expr Stiffness(IReadOnlyList<string> species, IEnumerable<Expr> rates) => rates
        .Select(rate => Sum(species.Where(rate.Variables.Contains).Select(name => Finite(Expr.Abs(rate.Derivative(name))))))
        .Aggregate((Expr)0, Expr.Max);

    static Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate((Expr)0, (sum, term) => sum + term);

    static double Count(IEnumerable<(string Species, double Coefficient)> side, string species) =>
        side.Where(term => term.Species == species).Sum(term => term.Coefficient);

    /// <summary>A high-order solution may dip just below zero, where a fractional power has no value.</summary>
    public static Expr Rate(Reaction reaction) => reaction.Reactants.Aggregate(reaction.Constant, (rate, term) => rate * Expr.Pow(
        double.IsInteger(term.Coefficient) ? Expr.Variable(term.Species) : Expr.Max(Expr.Variable(term.Species), 0), term.Coefficient));

    /// <summary>A root has an infinite slope at zero, which must not stop the clock.</summary>
    static Expr Finite(Expr slope) => Expr.If(Expr.Less(slope, double.MaxValue), slope, 0);
}
