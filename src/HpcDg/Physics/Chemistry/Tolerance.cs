namespace HpcDg.Physics.Chemistry;

/// <summary>The error that one step of the chemistry may make in a species: Relative times its value, plus Absolute.</summary>
/// <param name="Absolute">If null, <see cref="ShareOfLargest"/> of the largest concentration at the point, which suits any units.</param>
internal sealed record Tolerance(double Relative, double? Absolute)
{
    public const double ShareOfLargest = 1e-14;
}
