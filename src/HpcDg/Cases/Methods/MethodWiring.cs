using HpcDg.Discretization;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Implicit;
using HpcDg.Discretization.Reacting;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Physics;
using HpcDg.Time;

namespace HpcDg.Cases.Methods;

/// <summary>What a run needs of one <c>space.method</c>. It owns the method's native memory. Every member may be collective.</summary>
internal abstract class MethodWiring : IDisposable
{
    public abstract IEquations Equations { get; }

    /// <summary>The highest of the polynomials whose fluxes move the solution.</summary>
    public virtual int Degree => Equations.Space.HighestDegree;

    /// <summary>What stations and field files show.</summary>
    public virtual IView View => Equations.Solution;

    /// <summary>Whether diffusion is all that it can take implicitly.</summary>
    public virtual bool MustSplit => false;

    /// <summary>Whether it has no <see cref="StageSolver"/> for this case.</summary>
    public virtual bool IsExplicitOnly => false;

    /// <summary>The explicit scheme of a case that names none.</summary>
    public virtual Scheme ExplicitScheme => RungeKutta.DefaultFor(Degree);

    /// <summary>What only an explicit scheme can step, as in "a bed that starts dry"; null if there is nothing.</summary>
    public virtual string? NeedsExplicit => null;

    /// <summary>The share of the unknowns of <c>space.order</c> that is in use; null unless a species has an order of its own.</summary>
    public double? ShareOfUnknowns { get; protected init; }

    public static MethodWiring For(
        Case settings, Problem problem, MeshPart mesh, Communicator ranks, Succession? succession = null) => settings.Space.Method switch
        {
            Method.Sem => new SpectralWiring(settings, problem, mesh, ranks),
            Method.Fv => new FvWiring(settings, problem, mesh, ranks, succession),
            _ => new DgWiring(settings, problem, mesh, ranks, succession),
        };

    /// <summary>Brings <see cref="View"/> up to date with the state.</summary>
    public virtual void RefreshView(double time)
    {
    }

    /// <summary>Of each field, as users see it.</summary>
    public abstract FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time);

    /// <summary>Where split chemistry acts.</summary>
    public abstract IReactingPoints ReactingPoints();

    public abstract IStageSolver StageSolver(bool diffusionAlone);

    /// <summary>What a stage solver will hold on this rank once it has solved.</summary>
    public abstract double SolverBytes(bool diffusionAlone);

    public abstract void Dispose();

    /// <summary>Collective. Refuses more nodes than one rank can number, or than the ranks of one machine can hold.</summary>
    protected static void RequireRoom(Case settings, long nodes, double bytes, Communicator ranks)
    {
        string? shortage = MachineMemory.Shortage(ranks.OnThisMachine((long)bytes));
        string? cause = nodes > BatchLayout.MostNodes ? $"the limit is {BatchLayout.MostNodes:N0}"
            : shortage is null ? null
            : $"{(ranks.Size == 1 ? "they" : "the ranks of its machine")} need {shortage}";
        ranks.Together(() =>
        {
            if (cause is not null)
                throw new InputException(settings.Mesh.Where, $"a rank would hold {nodes:N0} nodes: {cause}. Use more machines, fewer cells or a lower order.");
        });
    }
}
