using HpcDg.Algebra;
using HpcDg.Algebra.Matrices;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Discretization.Implicit;

/// <summary>
/// Newton's method for one tier. A linear tier takes one solve with its exact Jacobian. A nonlinear one keeps its Jacobian from stage
/// to stage for as long as that converges fast. Every method is collective.
/// </summary>
internal sealed class Newton(
    Tier tier, GroupSystem[] groups, StageResidual residual, Linearisation basis, Scales scales, double tolerance, Action<Solved> count)
{
    const int MostIterations = 40;

    /// <summary>A Jacobian and its factors cost about as much as two solves, so one that gains less than this is renewed.</summary>
    const double Slow = 0.03;

    /// <summary>Corrections below this that a new Jacobian does not shrink are rounding.</summary>
    const double Noise = 1e-8;

    /// <summary>The share of its first residual under which a variable has followed the corrections.</summary>
    const double Followed = 1e-5;

    /// <summary>Exponents of two: a probe so large that all but the linear part is lost in rounding, and a small share of a variable.</summary>
    const int LinearProbe = 300, NonlinearProbe = -17;

    readonly Communicator ranks = basis.Equations.Space.Ranks;
    readonly double[] probes = new double[scales.Present.Length];
    readonly double[] firstResiduals = new double[scales.Present.Length], residuals = new double[scales.Present.Length];
    bool isStale = true;

    bool IsLinear => tier.Dependence != Dependence.Nonlinear;

    string Names => string.Join(", ", groups.SelectMany(group => group.Names));

    public void Solve(in ImplicitStage stage, Field state)
    {
        double size = Begin(stage, state);
        if (IsLinear) Correct(stage, state);
        else if (size > 0 || stage.IsSteady) Iterate(stage, state, size);
    }

    public LinearSystem FirstSystem(in ImplicitStage stage, Field state)
    {
        Begin(stage, state);
        if (isStale) Renew(stage, state);
        return new(groups[0].Matrix(stage.Step), [.. groups[0].Residual]);
    }

    double Begin(in ImplicitStage stage, Field state)
    {
        foreach (GroupSystem group in groups) group.Begin();
        double size = residual.Test(stage, state, groups);
        if (double.IsNaN(size)) throw new RunFailedException($"the rates of {Names} are not finite. Check the formulas that apply to them.");
        isStale |= tier.Dependence == Dependence.Varying || stage.IsSteady;
        return size;
    }

    void Iterate(in ImplicitStage stage, Field state, double first)
    {
        double size = first, best = first, earlier = double.NaN;
        residual.Largest(firstResiduals);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            bool isFresh = isStale;
            Correct(stage, state);
            double change = Change(state), contraction = change / earlier;
            bool isSmall = (contraction < 0.5 ? change * contraction / (1 - contraction) : change) <= tolerance;
            if (isFresh && (isSmall || (contraction > 0.5 && change < Noise))) return;

            double before = size;
            (size, earlier, isStale) = (residual.Test(stage, state, groups), change, contraction > Slow);
            if (isSmall && HasFollowed()) return;
            isStale |= isSmall;
            if (!isFresh && !(size <= before) && change > Noise) (size, earlier, isStale) = (Retract(1, stage, state), double.NaN, true);
            for (int halving = 0; !double.IsFinite(size) && halving < 10; halving++) (size, earlier, isStale) = (Retract(0.5, stage, state), double.NaN, true);
            if (!double.IsFinite(size)) break;
            best = Math.Min(best, size);
        }
        isStale = true;
        throw new RunFailedException($"the Newton iteration for {Names} did not converge: it reached a relative residual of {best / first:0.0e0}. "
            + (stage.IsSteady ? "Start nearer the steady state, or step towards it in time." : "Lower time.dt or time.cfl, or check the formulas."));
    }

    /// <summary>An old Jacobian that is far too stiff, as after a fast reaction has stopped, makes small corrections of large residuals.</summary>
    bool HasFollowed()
    {
        residual.Largest(residuals);
        foreach (int[] group in tier.Groups)
        {
            foreach (int v in group)
            {
                if (!(residuals[v] <= Math.Max(Followed * firstResiduals[v], 100 * tolerance * scales.Present[v]))) return false;
            }
        }
        return true;
    }

    void Correct(in ImplicitStage stage, Field state)
    {
        if (isStale) Renew(stage, state);
        foreach (GroupSystem group in groups)
        {
            if (stage.IsSteady) group.RequireDetermined(IsLinear);
            count(group.Correct(stage.Step, state));
        }
    }

    double Retract(double share, in ImplicitStage stage, Field state)
    {
        foreach (GroupSystem group in groups) group.Retract(share, state);
        return residual.Test(stage, state, groups);
    }

    double Change(Field state)
    {
        scales.Measure(state, tier.Groups);
        double change = 0;
        foreach (GroupSystem group in groups) change = Math.Max(change, group.Change(scales.Present));
        return ranks.Max(change);
    }

    void Renew(in ImplicitStage stage, Field state)
    {
        Phases phases = basis.Equations.Phases;
        phases.Enclosing = Phase.Assembly;
        if (!IsLinear) scales.Measure(state, tier.Groups);
        for (int v = 0; v < probes.Length; v++) probes[v] = Math.ScaleB(1, IsLinear ? LinearProbe : Math.ILogB(scales.Typical[v]) + NonlinearProbe);
        basis.Renew(stage.Time, state, residual.Rates, probes, groups);
        phases.End(Phase.Assembly);
        (phases.Enclosing, isStale) = (null, false);
    }
}
