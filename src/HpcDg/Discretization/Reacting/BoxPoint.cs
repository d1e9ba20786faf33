using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Reacting;

/// <summary>The one point of a well-mixed box of unit volume, in surroundings that the case gives.</summary>
internal sealed unsafe class BoxPoint(IReadOnlyDictionary<string, double> given) : IReactingPoints
{
    readonly double[] numbers = [.. given.Values];

    public IReadOnlyList<string> Surroundings { get; } = [.. given.Keys];

    public PointRow Row(int row) => new(0, Lanes.One, Lanes.One);

    public void WriteSurroundings(int row, Lanes* values)
    {
        foreach (double number in numbers) *values++ = All(number);
    }

    public int Element(int row, int lane) => 0;
}
