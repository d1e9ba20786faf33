using HpcDg.Algebra.Matrices;
using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;

namespace HpcDg.Time;

/// <summary>
/// Sets the step of a scheme that stability does not limit, from how fast the solution bends in time: sqrt(|u''| / |u|) is the
/// frequency of an oscillation, or the rate of a decay. |u| is the largest so far, so what has died away no longer counts.
/// </summary>
/// <param name="angle">The step times that frequency.</param>
/// <param name="first">A step that is short enough whatever the solution does at the start.</param>
internal sealed class Curvature(IEquations equations, Scales scales, double angle, double first)
{
    /// <summary>For an error near 1e-4 in each radian at second order, and 2e-3 at first.</summary>
    public const double SecondOrderAngle = 0.04, FirstOrderAngle = 0.004;

    const double Growth = 3;

    readonly ISpace space = equations.Space;
    readonly Field slope = equations.Space.NewField(equations.State.Variables);
    readonly double[] peaks = [.. Enumerable.Range(0, equations.State.Variables).Select(scales.Least)], sizes = new double[equations.State.Variables];
    double lastStep;

    /// <summary>What the curvature allows: zero until two steps have been seen.</summary>
    public double Step { get; set; }

    /// <summary>The largest |u''| / |u| over the last two steps, and the variable that has it.</summary>
    public (double Bend, int Variable) Sharpest { get; private set; }

    /// <summary>No step need be shorter than the first, unless an explicit scheme's would now be.</summary>
    public double StepBeside(double explicitStep) => Math.Max(Step, Math.Min(first, explicitStep));

    /// <summary>Collective. Takes note of a step from one state to another. The first is overwritten.</summary>
    public void Observe(Field before, Field after, double step)
    {
        Span<double> newSlope = space.Values(before);
        Vectors.Combine(1 / step, space.Values(after), -1 / step, newSlope);
        Vectors.AddScaled(-1, newSlope, space.Values(slope));

        space.Largest(after, sizes);
        for (int v = 0; v < peaks.Length; v++) peaks[v] = Math.Max(peaks[v], sizes[v]);
        space.Largest(slope, sizes);
        Sharpest = default;
        for (int v = 0; v < peaks.Length; v++)
        {
            if (2 * sizes[v] / (step + lastStep) / peaks[v] is var bend && bend > Sharpest.Bend) Sharpest = (bend, v);
        }

        if (lastStep > 0) Step = Math.Min(angle / Math.Sqrt(Sharpest.Bend), Math.Max(Step, Growth * step));
        space.Copy(before, slope);
        lastStep = step;
    }
}
