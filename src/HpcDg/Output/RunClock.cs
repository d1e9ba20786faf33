namespace HpcDg.Output;

/// <summary>How far a run has come. It is the same on all ranks.</summary>
/// <param name="Carried">Named numbers that a restart needs, such as budgets. They come back bit for bit.</param>
internal sealed record RunClock(double Time, long Steps, IReadOnlyDictionary<string, double> Carried);
