using System.Numerics;
using HpcDg.Formulas;
using HpcDg.Physics;
using HpcDg.Physics.Water;

namespace HpcDg.Discretization.SemiLagrangian.Water;

/// <summary>The known side of the momentum equation: the old velocity and its share of the old acceleration, taken at the departure.</summary>
internal sealed class Momentum
{
    readonly IReadOnlyList<BoundaryCondition> conditions;
    readonly double theta;
    readonly EntryFormulas outside;

    /// <summary>The two components of what is carried, and then those of the acceleration.</summary>
    readonly PointField<double>[] fields;

    /// <summary>Null in linear water, whose momentum stays where it is.</summary>
    readonly Remap? remap;

    public Momentum(Problem problem, Atlas atlas, Current? current, double theta)
    {
        (conditions, this.theta, fields) = (problem.Boundaries, theta, PointField<double>.Several(atlas, 4));
        outside = new(conditions.Select(condition => condition.Type == BoundaryType.Exact ? condition.Given.Skip(1) : (Expr[])[0, 0]));
        remap = current is null ? null : new(atlas, current, fields, carried: 2, Enter);
    }

    public Complex this[int point] => remap is null ? new(fields[0][point], fields[1][point]) : new(remap.Arrived[0][point], remap.Arrived[1][point]);

    public void Lift(double time, double step, ReadOnlySpan<Complex> velocity, ReadOnlySpan<Complex> acceleration)
    {
        outside.Step = (time, step);
        for (int i = 0; i < velocity.Length; i++)
        {
            Complex known = velocity[i] + (1 - theta) * step * acceleration[i];
            (fields[0][i], fields[1][i], fields[2][i], fields[3][i]) = (known.Real, known.Imaginary, acceleration[i].Real, acceleration[i].Imaginary);
        }
    }

    /// <summary>Collective.</summary>
    public void Carry() => remap?.Carry();

    /// <summary>
    /// Water that has come in has felt the forces only since then, though the implicit ones act for their whole share of the step.
    /// Unless its velocity is given, it enters squarely, at the speed that the boundary's condition has brought about.
    /// </summary>
    void Enter(in Entry entry, Span<double> values)
    {
        Complex inside = new(values[0], values[1]), normal = entry.Cell.Edges[entry.Face].Normal;
        outside.Evaluate(entry, values[..2]);
        Complex known = new Complex(values[0], values[1]) + (1 - entry.When - theta) * outside.Step.Length * new Complex(values[2], values[3]);
        if (conditions[entry.Boundary].Type != BoundaryType.Exact) known += Plane.Dot(normal, inside - known) * normal;
        (values[0], values[1]) = (known.Real, known.Imaginary);
    }
}
