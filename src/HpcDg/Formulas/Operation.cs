namespace HpcDg.Formulas;

/// <summary>
/// What a node of an <see cref="Expr"/> does. The numbers enter fingerprints, which checkpoints keep: add new operations at the end.
/// </summary>
internal enum Operation
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Pow,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    If,
    Min,
    Max,
    Abs,
    Sqrt,
    Exp,
    Log,
    Log10,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Atan2,
    Erf,
    Erfc,
    Mod,
    Lookup,
}
