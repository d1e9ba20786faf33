using CsCheck;
using HpcDg.Formulas;
using HpcDg.Physics;
using HpcDg.Physics.Chemistry;
using HpcDg.Tests.Formulas;

namespace HpcDg.Tests.Chemistry;

internal static class Networks
{
    public const int Size = 9;

    static readonly string[] Names = [.. "ABCDEFGHI".Select(letter => $"{letter}")];

    /// <summary>Reactions that keep the number of molecules, with constants over eight decades, some of which vary in time and place.</summary>
    public static Gen<Network> Random { get; } = Gen.Select(Gen.Int[0, Size - 1].ArrayUnique[4], Gen.Int[1, 2], Gen.Double[-2, 6], Gen.Int[0, 5])
        .Select((picks, order, decade, kind) => new Reaction(Side(picks[..order]), Side(picks[^order..]), Math.Pow(10, decade) * Factor(kind)))
        .Array[3, 25].Select(reactions => new Network(Names, reactions, [.. Names.Select(_ => (Expr)0)]));

    /// <summary>The species A, B and so on, with these sources.</summary>
    public static Network OfSources(params string[] sources) => new(Names[..sources.Length], [], [.. sources.Select(Formula.Of)]);

    static (string, double)[] Side(int[] picks) => [.. picks.Select(pick => (Names[pick], 1.0))];

    static Expr Factor(int kind) => Formula.Of(kind switch { 0 => "max(0, sin(9 * t + x))", 1 => "exp(-x) / (1 + A^2)", _ => "1" });
}
