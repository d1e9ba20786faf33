namespace HpcDg.Discretization.Reacting;

/// <summary>A point whose chemistry failed, as it was at the start of the interval.</summary>
/// <param name="Time">How far it came.</param>
/// <param name="Cause">A sentence about the place, and lines about the fastest reactions.</param>
/// <param name="Values">Its surroundings and its species, by name.</param>
internal sealed record FailedPoint(double From, double To, double Time, string Cause, IReadOnlyDictionary<string, double> Values);
