using HpcDg.Discretization;
using HpcDg.Discretization.FiniteVolumes;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Cases.Methods;

/// <summary>Finite volumes: DG of degree 0, whose traces come from a linear reconstruction.</summary>
internal sealed class FvWiring : DgWiring
{
    readonly LinearView view;

    public FvWiring(Case settings, Problem problem, MeshPart mesh, Communicator ranks, Succession? succession)
        : base(settings, problem, mesh, ranks, succession)
    {
        view = new(Solution, Equations.Reconstruction!, Equations.Limiter?.Bounds);
        view.Refresh();
    }

    public override int Degree => 1;

    public override IView View => view;

    public override void RefreshView(double time) => view.Refresh();

    public override FieldStatistics[] Statistics(IReadOnlyList<Expr?> exact, double time) => view.Statistics(exact, time);
}
