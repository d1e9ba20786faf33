namespace HpcDg.Formulas;

/// <summary>What an array holds for each point, in order.</summary>
internal sealed record Layout(Expr[] Columns)
{
    public int Width => Columns.Length;

    public static Layout Of(IEnumerable<string> variables) => new([.. variables.Select(Expr.Variable)]);
}
