using HpcDg.Discretization.Reacting;
using HpcDg.Discretization.Spectral.Water;

namespace HpcDg.Discretization.Spectral;

/// <summary>The distinct nodes, so that one that elements share reacts once. Ranks that share it each find the same bits, and send nothing.</summary>
internal sealed unsafe class SpectralPoints(SpectralSolution solution) : IReactingPoints
{
    readonly SpectralSpace space = solution.Space;
    readonly NodalWater? water = solution.Water;

    public IReadOnlyList<string> Surroundings { get; } = [.. SpectralGeometry.PlaceNames, .. solution.Water is null ? [] : (string[])["eta", "u", "v", "h"]];

    public PointRow Row(int row) => new(row, *space.Mass.Row(row), water?.Capacity(NodalWater.Variables, solution.State, row) ?? Lanes.One);

    public void WriteSurroundings(int row, Lanes* values)
    {
        for (int k = 0; k < space.Places.Variables; k++) *values++ = space.Places.Row(row)[k];
        if (water is null) return;
        for (int v = 0; v < NodalWater.Variables; v++) *values++ = solution.State.Row(row)[v] / water.Capacity(v, solution.State, row);
        *values = water.Capacity(NodalWater.Variables, solution.State, row);
    }

    public int Element(int row, int lane) => space.Layout.ElementsAt(row)[Math.Min(lane, space.Layout.LanesInUse[row] - 1)];
}
