using Terms = System.Collections.Generic.OrderedDictionary<HpcDg.Formulas.Expr, HpcDg.Formulas.Expr>;

namespace HpcDg.Formulas;

// Each node is worked out as terms: for each distinct shape, the function of time alone that multiplies it.
internal sealed partial class Expr
{
    /// <summary>A longer sum is left as it is: its table would cost more to load than its formula to compute.</summary>
    const int MostSeparateTerms = 64;

    /// <summary>
    /// The same function, to rounding, as a sum of functions of time times functions of place, as far as it is one. A wave
    /// cos(a(t) + b(x)) becomes two such products, and waves of one shape share them, so a time step computes no cosine at any point.
    /// </summary>
    public Expr Separated() => SeparateTerms().Aggregate((Expr)0, (sum, term) => sum + term.Key * term.Value);

    /// <summary>The terms of <see cref="Separated"/>. A shape that could not be separated still varies in time.</summary>
    public Terms SeparateTerms() =>
        Fold<Terms>((node, operands) => node.Separate(operands) is { Count: <= MostSeparateTerms } few ? few : new() { [node] = 1 });

    public bool VariesInTime => Variables.Contains(PointFunction.Time);

    Terms? Separate(Terms[] operands) => (Operation, operands) switch
    {
        (Operation.Variable, _) when Name != PointFunction.Time => null,
        _ when Array.TrueForAll(operands, terms => terms.Keys.All(shape => shape.Constant == 1)) => new() { [1] = this },
        (Operation.Add, [var a, var b]) => Gathered([.. a, .. b]),
        (Operation.Subtract, [var a, var b]) => Gathered([.. a, .. Times(b, 1, -1)]),
        (Operation.Negate, [var a]) => Times(a, 1, -1),
        (Operation.Multiply, [var a, { Count: 1 } b]) => Times(a, b.GetAt(0).Key, b.GetAt(0).Value),
        (Operation.Multiply, [{ Count: 1 } a, var b]) => Times(b, a.GetAt(0).Key, a.GetAt(0).Value),
        (Operation.Divide, [var a, { Count: 1 } b]) => Times(a, 1 / b.GetAt(0).Key, 1 / b.GetAt(0).Value),
        (Operation.Sin or Operation.Cos, [var angle]) when VariesInTime => Wave(angle),
        _ => null,
    };

    Terms? Wave(Terms angle)
    {
        Expr phase = 0, lag = 0;
        foreach ((Expr shape, Expr factor) in angle)
        {
            if (shape.Constant == 1) phase = factor;
            else lag += shape * factor;
        }
        if (lag.VariesInTime) return null;
        return Operation == Operation.Sin
            ? Gathered([new(Cos(lag), Sin(phase)), new(Sin(lag), Cos(phase))])
            : Gathered([new(Cos(lag), Cos(phase)), new(Sin(lag), -Sin(phase))]);
    }

    static Terms Times(Terms terms, Expr shape, Expr factor) => Gathered(terms.Select(term => KeyValuePair.Create(term.Key * shape, term.Value * factor)));

    static Terms Gathered(IEnumerable<KeyValuePair<Expr, Expr>> terms)
    {
        Terms sums = [];
        foreach ((Expr shape, Expr factor) in terms) sums[shape] = sums.GetValueOrDefault(shape, 0) + factor;
        return sums;
    }
}
