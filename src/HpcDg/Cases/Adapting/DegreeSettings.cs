using HpcDg.Numerics;

namespace HpcDg.Cases.Adapting;

/// <summary>Degrees that follow the solution, from <paramref name="MinOrder"/> up to <c>space.order</c>.</summary>
internal sealed record DegreeSettings(double Tolerance, int MinOrder) : IAdaptSettings
{
    /// <summary>Null if so many bytes fit on a rank, and otherwise the words that follow "needs".</summary>
    public Func<double, string?> Shortage { get; init; } = MachineMemory.Shortage;

    public IAdapter Begin(Simulation simulation) => new DegreeAdapter(this, simulation);
}
