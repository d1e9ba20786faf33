using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Discretization.Implicit;

/// <summary>What Newton's method needs of a discretisation: its unknowns, its tested equations and their derivatives.</summary>
internal abstract class Linearisation(IEquations equations, Problem problem, bool diffusionAlone)
{
    public IEquations Equations => equations;

    public Problem Problem => problem;

    /// <summary>Those that are taken implicitly.</summary>
    public Terms Terms => diffusionAlone ? Terms.Diffusion : Terms.All;

    public Tier[] Tiers { get; } = Coupling.Tiers(problem, diffusionAlone);

    /// <summary>Of one variable on this rank. In a vector, the variables of a group run fastest.</summary>
    public abstract int Unknowns { get; }

    /// <summary>Collective. Writes the rates of change by the implicit terms.</summary>
    public void Evaluate(double time, Field state, Field rates, double weight)
    {
        (Terms others, equations.Terms) = (equations.Terms, Terms);
        equations.Evaluate(time, state, rates, weight);
        equations.Terms = others;
    }

    /// <summary>Collective. Groups with the same equations may get the same matrix.</summary>
    public abstract StageMatrix MatrixOf(int[] group, SolverSettings settings);

    /// <summary>Collective. Finds the Jacobians of some groups at a state that has these rates.</summary>
    /// <param name="probes">By how much a difference may move each variable.</param>
    public abstract void Renew(double time, Field state, Field rates, ReadOnlySpan<double> probes, GroupSystem[] groups);

    /// <summary>Gives each group its residual: the nodal values, tested against the basis of the unknowns.</summary>
    public abstract void Test(Field nodal, GroupSystem[] groups);

    /// <summary>Collective. Adds a multiple of a group's vector to a field.</summary>
    public abstract void Add(double scale, ReadOnlySpan<double> vector, int[] variables, Field field);

    /// <summary>The vector in which each of so many variables is 1 everywhere.</summary>
    public abstract double[] Ones(int variables);

    /// <summary>Adds this rank's share of each variable's integral, or of a sum of magnitudes of the same scale.</summary>
    public abstract void AddContents(Field field, Span<double> totals, bool signed);

    /// <summary>Collective. May give back to a solved state the little of each variable that the tolerance has lost.</summary>
    public virtual void Restore(ReadOnlySpan<double> lost, Field state)
    {
    }

    /// <summary>Collective.</summary>
    protected void RequireRoom(double needed, string advice) => equations.Space.Ranks.Together(() =>
    {
        if (MachineMemory.Shortage(needed) is { } shortage)
            throw new InputException($"On one rank, the matrices of an implicit scheme need {shortage}. {advice}");
    });
}
