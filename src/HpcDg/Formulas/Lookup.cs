using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Formulas;

/// <summary>What a node of a formula reads from data: the value, or one of its slopes.</summary>
internal sealed record Lookup(Interpolant Data, Slopes By = Slopes.None)
{
    public double At(ReadOnlySpan<double> arguments) => Data.At(arguments[0], arguments[^1], By);

    public static unsafe Lanes ByLane(Lanes first, Lanes second, Lookup lookup)
    {
        Lanes values = default;
        for (int lane = 0; lane < Width; lane++) Lane(&values, lane) = lookup.At([first[lane], second[lane]]);
        return values;
    }
}
