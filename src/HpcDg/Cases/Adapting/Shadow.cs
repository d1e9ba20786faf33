using HpcDg.Cases.Methods;
using HpcDg.Discretization;
using HpcDg.Discretization.Adaptivity;
using HpcDg.Meshes;
using HpcDg.Parallel;
using HpcDg.Physics;

namespace HpcDg.Cases.Adapting;

/// <summary>
/// A copy of the solution at the case's own order, for the analyses of a run whose degrees adapt. A wave leaves its finest mark on the highest
/// water, which must not be lost when the degree falls behind it.
/// </summary>
internal sealed class Shadow : IDisposable
{
    readonly DgWiring wiring;
    readonly ModalState own;
    ModalState? followed;

    /// <summary>Collective. It begins with the initial state.</summary>
    public Shadow(Case settings, Problem problem, MeshPart mesh, Communicator ranks)
    {
        wiring = new(settings, problem, mesh, ranks);
        own = new(wiring.Solution);
    }

    public IEquations Equations => wiring.Equations;

    public void Follow(DgSolution solution)
    {
        if (followed?.Solution != solution) followed = new(solution);
        followed.Analyse();
        own.Take(followed, kept: null);
    }

    public void Dispose() => wiring.Dispose();
}
