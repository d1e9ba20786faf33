using HpcDg.Discretization.Batches;
using HpcDg.Physics;

namespace HpcDg.Discretization.Implicit;

/// <summary>The sizes of the variables, against which Newton's method measures its probes and its corrections.</summary>
internal sealed class Scales
{
    /// <summary>A variable counts as at least this share of what is typical of its kind, whose rounding it cannot escape.</summary>
    const double Floor = 1e-4;

    readonly ISpace space;
    readonly double[] water = [];

    /// <summary>Collective.</summary>
    public Scales(IEquations equations, Problem problem)
    {
        (space, Present, Typical) = (equations.Space, new double[problem.Fields.Count], new double[problem.Fields.Count]);
        if (problem.Motion is not WaterMotion { Gravity: var gravity }) return;
        Span<double> depth = [0];
        space.Largest(equations.Bed!, depth);
        space.Largest(equations.State, Present);
        double height = depth[0] + Present[0], discharge = height * Math.Sqrt(gravity * height);
        water = [height, discharge, discharge];
    }

    /// <summary>The largest value of each variable, but not much less than is typical.</summary>
    public double[] Present { get; }

    /// <summary>For the water, a wave of a hundredth of its depth; for a species, as present.</summary>
    public double[] Typical { get; }

    /// <summary>The least size that a variable has whatever the state: zero for a species.</summary>
    public double Least(int variable) => variable < water.Length ? Floor * water[variable] : 0;

    /// <summary>Collective.</summary>
    public void Measure(Field state, int[][] groups)
    {
        space.Largest(state, Present);
        foreach (int[] group in groups)
        {
            double largest = 0;
            foreach (int v in group) largest = Math.Max(largest, v < water.Length ? 0 : Present[v]);
            if (largest < 1e-200) largest = 1;
            foreach (int v in group)
            {
                Present[v] = Math.Max(Present[v], Floor * (v < water.Length ? water[v] : largest));
                Typical[v] = v < water.Length ? 1e-2 * water[v] : Present[v];
            }
        }
    }
}
