using HpcDg.Discretization.Reacting;

namespace HpcDg.Discretization.Spectral;

/// <summary>The distinct nodes, so that one that elements share reacts once. Ranks that share it each find the same bits, and send nothing.</summary>
internal sealed unsafe class SpectralPoints(SpectralSpace space) : IReactingPoints
{
    public IReadOnlyList<string> Surroundings => SpectralGeometry.PlaceNames;

    public PointRow Row(int row) => new(row, *space.Mass.Row(row), Lanes.One);

    public void WriteSurroundings(int row, Lanes* values)
    {
        for (int k = 0; k < space.Places.Variables; k++) values[k] = space.Places.Row(row)[k];
    }

    public int Element(int row, int lane) => space.Layout.ElementsAt(row)[Math.Min(lane, space.Layout.LanesInUse[row] - 1)];
}
