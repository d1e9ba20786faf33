using HpcDg.Formulas;

namespace HpcDg.Physics;

/// <summary>The variables that formulas share with the solver.</summary>
internal static class Symbols
{
    public static readonly Expr Time = Expr.Variable("t"), Depth = Expr.Variable("depth");

    public static readonly Expr Eta = Expr.Variable("eta"), U = Expr.Variable("u"), V = Expr.Variable("v"), H = Expr.Variable("h");
}
