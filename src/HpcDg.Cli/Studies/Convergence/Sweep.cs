namespace HpcDg.Cli.Studies.Convergence;

/// <summary>What errors are measured against.</summary>
internal enum Yardstick
{
    Exact,
    Finer,
}

/// <summary>What the user asked to vary. What is null is left to the <see cref="Ladder"/>.</summary>
/// <param name="Orders">Rising.</param>
/// <param name="Steps">Falling; never with Levels.</param>
internal sealed record Sweep(int[]? Orders, int? Levels, double[]? Steps, Yardstick? Against);
