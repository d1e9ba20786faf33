using System.Runtime.Intrinsics;
using HpcDg.Formulas;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Physics.Chemistry;

/// <summary>
/// The times at which a rate switches, turns or peaks, whatever the state. Steps land on them: in the quiet of a night they would
/// otherwise grow until they passed over a pulse, or the whole day.
/// </summary>
internal sealed unsafe class Landmarks(RateFunctions functions, Arena arena)
{
    /// <summary>Each sample lies this much further ahead than the last. Below 2, no period can fall between two of them.</summary>
    const double Spacing = 1.7;

    const int Samples = 24, MostHalvings = 64;

    readonly Lanes* first = arena.Allocate<Lanes>(functions.Signs), later = arena.Allocate<Lanes>(functions.Signs);
    (Lanes From, Lanes To, Lanes Before, Lanes After) last;

    /// <summary>A value that changes where an operation on functions of time has a landmark, if it can have one.</summary>
    public static Expr? SignOf(Expr node) => (node.Operation, node.Operands) switch
    {
        (Operation.Less or Operation.LessOrEqual, _) => node,
        (Operation.Min or Operation.Max, [var a, var b]) => Expr.Less(a, b),
        (Operation.Mod, [_, var period]) => Expr.Less(node / period, 0.5),
        (Operation.Sin, [var a]) => Expr.Less(Expr.Cos(a), 0),
        (Operation.Cos, [var a]) => Expr.Less(Expr.Sin(a), 0),
        (Operation.Abs or Operation.Cosh or Operation.Tanh or Operation.Erf or Operation.Erfc or Operation.Pow, [var a, ..]) => Expr.Less(a, 0),
        (Operation.Multiply, [var a, var b]) when a.Equals(b) => Expr.Less(a, 0),
        (Operation.Lookup, [var a]) => Expr.Read(node.Lookup! with { By = Slopes.First }, a),
        _ => null,
    };

    /// <summary>The times just before and just after each lane's next landmark. Both are <paramref name="to"/> where there is none.</summary>
    public (Lanes Before, Lanes After) Next(Lanes from, Lanes to)
    {
        if (functions.Signs == 0) return (to, to);
        if (functions.SignsDependOnSurroundings || last.From != from || last.To != to) Search(from, to);
        return (last.Before, last.After);
    }

    void Search(Lanes from, Lanes to)
    {
        functions.WriteSigns(from, first);
        Lanes before = from, after = to, found = default, ahead = (to - from) * Math.Pow(Spacing, -Samples);
        for (int sample = 1; sample <= Samples; sample++)
        {
            ahead *= Spacing;
            Lanes time = sample == Samples ? to : from + ahead, changed = Vector512.AndNot(HasChanged(time), found);
            found |= changed;
            (before, after) = (Where(found, before, time), Where(changed, time, after));
        }
        for (int halving = 0; halving < MostHalvings && Any(found); halving++)
        {
            Lanes middle = before + 0.5 * (after - before), changed = HasChanged(middle);
            (before, after) = (Where(changed, before, middle), Where(changed, middle, after));
        }
        last = (from, to, before, after);
    }

    Lanes HasChanged(Lanes time)
    {
        functions.WriteSigns(time, later);
        Lanes changed = default;
        for (int k = 0; k < functions.Signs; k++) changed |= ~Vector512.Equals(first[k], later[k]);
        return changed;
    }
}
