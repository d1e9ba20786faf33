using System.Runtime.Intrinsics;
using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Spectral.Transport;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Parallel;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Implicit;

/// <summary>Spectral elements with the values at the owned nodes as unknowns. Species that obey the same equations share a matrix and its factors.</summary>
internal sealed unsafe class NodalLinearisation : Linearisation
{
    /// <summary>For each value of a matrix: itself, the Jacobian, the pattern and the factors.</summary>
    const double LeastBytesPerValue = 80;

    readonly SpectralSpace space;
    readonly TransportTerms transport;
    readonly NodePattern pattern;
    readonly OwnerCopy toBorrowers;
    readonly Dictionary<int, TransportJacobian> jacobians = [];
    readonly Dictionary<(int, Expr), StageMatrix> single = [];
    readonly double[] held;

    /// <summary>Collective.</summary>
    public NodalLinearisation(SpectralOperator equations, TransportTerms transport, Problem problem, bool diffusionAlone)
        : base(equations, problem, diffusionAlone)
    {
        (space, this.transport, held) = (equations.Space, transport, new double[problem.Fields.Count]);
        RequireRoom(
            LeastBytes(space, problem, diffusionAlone),
            "Use more machines, fewer cells, a lower order, an explicit time.scheme or time.splitting = \"strang\".");
        pattern = new(space);
        toBorrowers = new(space, pattern);
    }

    public override int Unknowns => pattern.Slots.Length;

    /// <summary>What the matrices of this rank will take, once the first stage has been solved.</summary>
    public static double LeastBytes(SpectralSpace space, Problem problem, bool diffusionAlone)
    {
        ILookup<bool, int[]> groups = Coupling.Tiers(problem, diffusionAlone).SelectMany(tier => tier.Groups).ToLookup(group => group.Length == 1);
        double values = groups[false].Sum(group => group.Length * group.Length)
            + groups[true].DistinctBy(group => Key(problem, group[0], diffusionAlone)).Count();
        return LeastBytesPerValue * values * NodePattern.RowLength(space) * space.Layout.OwnedRows * Width;
    }

    public override StageMatrix MatrixOf(int[] members, SolverSettings settings)
    {
        bool diffusionAlone = Terms == Terms.Diffusion;
        if (members is [var only] && single.TryGetValue(Key(Problem, only, diffusionAlone), out StageMatrix? known)) return known;
        SourceSlope[] slopes =
        [..
            from row in Enumerable.Range(0, members.Length)
            from column in Enumerable.Range(0, members.Length)
            let formula = Slope(Problem, members[row], members[column], diffusionAlone)
            where !formula.IsZero
            select new SourceSlope(row, column, formula)
        ];
        var matrix = new NodalStageMatrix(space, pattern, [.. members.Select(JacobianOf)], slopes, Problem.Fields, settings);
        if (members.Length == 1) single[Key(Problem, members[0], diffusionAlone)] = matrix;
        return matrix;
    }

    public override void Renew(double time, Field state, Field rates, ReadOnlySpan<double> probes, GroupSystem[] groups)
    {
        foreach (GroupSystem group in groups) ((NodalStageMatrix)group.Stage).Renew(time, state);
    }

    public override void Test(Field nodal, GroupSystem[] groups)
    {
        foreach (GroupSystem group in groups)
        {
            int next = 0;
            foreach (int slot in pattern.Slots)
            {
                foreach (int v in group.Variables) group.Residual[next++] = *space.Mass.At(slot) * nodal.At(slot)[v * Width];
            }
        }
    }

    public override void Add(double scale, ReadOnlySpan<double> vector, int[] variables, Field field)
    {
        int next = 0;
        foreach (int slot in pattern.Slots)
        {
            foreach (int v in variables) space.Put(field, slot, v, field.At(slot)[v * Width] + scale * vector[next++]);
        }
        foreach (int v in variables) toBorrowers.Copy(field, v);
    }

    public override double[] Ones(int variables) => [.. Enumerable.Repeat(1.0, Unknowns * variables)];

    public override void AddContents(Field field, Span<double> totals, bool signed)
    {
        for (int v = 0; v < totals.Length; v++)
        {
            Lanes total = Lanes.Zero;
            for (int row = 0; row < space.Layout.OwnedRows; row++)
                total = Fma(*space.Mass.Row(row) & FirstLanes(space.Layout.LanesInUse[row]), signed ? field.Row(row)[v] : Abs(field.Row(row)[v]), total);
            totals[v] += Vector512.Sum(total);
        }
    }

    /// <summary>Each node gets a share in proportion to what it holds, so that the budgets close to rounding and not to the tolerance.</summary>
    public override void Restore(ReadOnlySpan<double> lost, Field state)
    {
        Array.Clear(held);
        AddContents(state, held, signed: false);
        space.Ranks.Reduce(held, Reduction.Sum);
        for (int v = 0; v < held.Length; v++)
        {
            Lanes share = All(Math.Abs(lost[v]) < held[v] ? lost[v] / held[v] : 0);
            for (int row = 0; row < space.Rows; row++) state.Row(row)[v] = Fma(share, Abs(state.Row(row)[v]), state.Row(row)[v]);
        }
    }

    static Expr Slope(Problem problem, int of, int by, bool diffusionAlone) => diffusionAlone ? 0 : problem.Species[of].Rate.Derivative(problem.Fields[by]);

    /// <summary>The first species that is carried and diffused as this one is, apart from the values on the boundaries.</summary>
    static int FirstAlike(Problem problem, int species) => Enumerable.Range(0, species + 1).First(other =>
        problem.Species[other].Diffusivity.Equals(problem.Species[species].Diffusivity)
        && problem.Boundaries.All(boundary => boundary.Diffusion[other].IsValue == boundary.Diffusion[species].IsValue));

    /// <summary>What decides the matrix of a species that is solved for alone.</summary>
    static (int, Expr) Key(Problem problem, int species, bool diffusionAlone) =>
        (FirstAlike(problem, species), Slope(problem, species, species, diffusionAlone));

    TransportJacobian JacobianOf(int species)
    {
        int first = FirstAlike(Problem, species);
        return jacobians.GetValueOrDefault(first) ?? (jacobians[first] = new(space, pattern, transport, Terms, first));
    }
}
