using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Implicit;

/// <summary>How rates depend on the variables that are solved for.</summary>
internal enum Dependence
{
    /// <summary>Linearly, with a Jacobian that never changes.</summary>
    Constant,

    /// <summary>Linearly, with a Jacobian that follows the time or the water.</summary>
    Varying,

    Nonlinear,
}

/// <summary>Groups of variables that do not feel one another, so that they are probed at once and solved one by one.</summary>
internal sealed record Tier(Dependence Dependence, int[][] Groups);

/// <summary>Reads from a problem's formulas which of its variables must be solved together.</summary>
internal static class Coupling
{
    const int WaterVariables = 3, Nonlinear = 2;

    /// <summary>A tier's rates depend on no later tier, so the water is solved before what it carries.</summary>
    public static Tier[] Tiers(Problem problem, bool diffusionAlone)
    {
        int first = problem.Motion is WaterMotion ? WaterVariables : 0;
        int[] water = [.. Enumerable.Range(0, first)], species = [.. Enumerable.Range(first, problem.Species.Count)];
        Expr[] sources = [.. problem.Sources.Select(source => diffusionAlone ? 0 : source)];
        bool Feels(int variable, int other) => sources[variable].Variables.Contains(problem.Fields[other]);
        if (water.Any(variable => species.Any(other => Feels(variable, other)))) return [new(Dependence.Nonlinear, [[.. water, .. species]])];

        List<int[]> groups = [];
        foreach (int variable in species)
        {
            int[][] joined = [.. groups.Where(group => group.Any(other => Feels(variable, other) || Feels(other, variable)))];
            groups = [.. groups.Except(joined), [.. joined.SelectMany(group => group).Append(variable).Order()]];
        }

        bool flowVaries = problem.Motion switch
        {
            VelocityMotion velocity => !diffusionAlone && (Varies(velocity.U) || Varies(velocity.V) || Varies(velocity.W)),
            StreamfunctionMotion stream => !diffusionAlone && Varies(stream.Streamfunction),
            PotentialMotion => false,
            _ => true,
        };
        Dependence OfSpecies(int[] group) => Of(
            group.Select(variable => sources[variable]), [.. group.Select(variable => problem.Fields[variable])],
            flowVaries || group.Any(variable => Varies(problem.Species[variable - first].Diffusivity)));
        Dependence OfWater() => problem.Motion is WaterMotion { Linear: true } linear && !problem.PointSources.Any(source => source.MayWithdraw)
            ? Of(sources[..first], [.. problem.Fields.Take(first), Symbols.H.Name!], Varies(linear.Viscosity))
            : Dependence.Nonlinear;

        return
        [
            .. first > 0 && !diffusionAlone ? [new Tier(OfWater(), [water])] : (Tier[])[],
            .. groups.GroupBy(OfSpecies).Select(tier => new Tier(tier.Key, [.. tier])),
        ];
    }

    static bool Varies(Expr formula) => formula.Variables.Contains(PointFunction.Time);

    static Dependence Of(IEnumerable<Expr> sources, string[] unknowns, bool varies) =>
        sources.Any(source => Degree(source, unknowns) >= Nonlinear) ? Dependence.Nonlinear
        : varies || sources.Any(source => unknowns.Any(unknown => Varies(source.Derivative(unknown)))) ? Dependence.Varying
        : Dependence.Constant;

    /// <summary>As a polynomial in the unknowns, up to <see cref="Nonlinear"/>. Derivatives would not show a jump.</summary>
    static int Degree(Expr formula, string[] unknowns)
    {
        Dictionary<Expr, int> degrees = [];
        foreach (Expr node in Expr.InOrder([formula]))
        {
            int[] operands = [.. node.Operands.Select(operand => degrees[operand])];
            degrees[node] = (node.Operation, operands) switch
            {
                (Operation.Variable, _) => unknowns.Contains(node.Name) ? 1 : 0,
                (Operation.Add or Operation.Subtract or Operation.Negate, _) or (Operation.If, [0, ..]) or (Operation.Divide, [_, 0]) => operands.Max(),
                (Operation.Multiply, _) => Math.Min(operands.Sum(), Nonlinear),
                _ => operands.Sum() == 0 ? 0 : Nonlinear,
            };
        }
        return degrees[formula];
    }
}
