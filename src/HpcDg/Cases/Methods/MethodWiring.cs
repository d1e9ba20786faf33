using HpcDg.Discretization;
using HpcDg.Discretization.Implicit;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Cases.Methods;

/// <summary>What a run needs of one <c>space.method</c>. It owns the method's native memory. Every member may be collective.</summary>
internal abstract class MethodWiring : IDisposable
{
    public abstract IEquations Equations { get; }

    /// <summary>What stations and field files show.</summary>
    public virtual IView View => Equations.Solution;

    /// <summary>Whether diffusion is all that it can take implicitly.</summary>
    public virtual bool MustSplit => false;

    public static MethodWiring For(Case settings, Problem problem, MeshPart mesh, Communicator ranks) => new DgWiring(settings, problem, mesh, ranks);

    /// <summary>Brings <see cref="View"/> up to date with the state.</summary>
    public virtual void RefreshView(double time)
    {
    }

    /// <summary>Of each field, as users see it.</summary>
    public abstract FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time);

    public abstract IStageSolver StageSolver(bool diffusionAlone);

    /// <summary>What a stage solver will hold on this rank once it has solved.</summary>
    public abstract double SolverBytes(bool diffusionAlone);

    public abstract void Dispose();
}
