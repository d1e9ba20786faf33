using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Adapting;

/// <summary>Keeps the work of the ranks even while the degrees change. It has no effect on the results of explicit runs. Every method is collective.</summary>
internal sealed class Balance
{
    /// <summary>The busiest rank may have this many times the mean work.</summary>
    const double Tolerated = 1.1;

    /// <summary>In updates of a node: what an element costs a stage whatever its degree, and what it costs to load and share out anew.</summary>
    const int Overhead = 3, CostOfSharing = 100;

    /// <summary>The work for which the other ranks have waited on the busiest.</summary>
    double waited;

    /// <summary>Once the ranks have waited as long as it takes to mend.</summary>
    public bool IsDue { get; private set; }

    public int Count { get; private set; }

    /// <summary>The worst imbalance that sharing out anew has left; null before the first.</summary>
    public double? WorstLeft { get; private set; }

    /// <summary>The work of the busiest rank, over the mean.</summary>
    public static double Imbalance(ISolution solution, Communicator ranks) => Imbalance(Loads(solution.Mesh, solution.Degree, ranks));

    /// <param name="stages">How many the last interval had. Null at the start and before a steady solve, which are always worth an even share.</param>
    public void Weigh(MeshPart mesh, byte[] degrees, double? stages, Communicator ranks)
    {
        if (ranks.Size == 1) return;
        long[] loads = Loads(mesh, element => degrees[element], ranks);
        waited = Imbalance(loads) <= Tolerated ? 0 : waited + (loads.Max() - loads.Average()) * (stages ?? double.PositiveInfinity);
        IsDue = waited > (double)CostOfSharing * mesh.GlobalCount;
    }

    /// <summary>A better partition by weighted METIS, and the way there; or null if there is none.</summary>
    public (MeshPart Part, Migration Migration)? Share(Simulation simulation, byte[] degrees)
    {
        (MeshPart mesh, Communicator ranks, IsDue, waited) = (simulation.Solution.Mesh, simulation.Space.Ranks, false, 0);
        Cadence[]? cadences = (simulation.Stepper as LocalStepper)?.Cadences(simulation.NextOutput(simulation.Stepper.Time));
        var whole = new CaseMesh(simulation.Settings, ranks);
        MeshPart part = whole.Redistribute(mesh.With(cadences), element => Work(mesh, element, degrees[element]));
        var migration = new Migration(mesh, part, ranks);
        byte[] moved = migration.Move(degrees);
        double left = Imbalance(Loads(part, element => moved[element], ranks));
        if (left >= Imbalance(simulation.Solution, ranks)) return null;
        whole.Follow(part);
        (Count, WorstLeft) = (Count + 1, Math.Max(WorstLeft ?? 0, left));
        return (part, migration);
    }

    static double Imbalance(long[] loads) => loads.Max() / loads.Average();

    static int Work(MeshPart mesh, int element, int degree) => mesh.Shape(element).Nodes(degree) + Overhead;

    static long[] Loads(MeshPart mesh, Func<int, int> degreeOf, Communicator ranks) =>
        ranks.GatherAll(Enumerable.Range(0, mesh.Count).Sum(element => (long)Work(mesh, element, degreeOf(element)) << mesh.Cadence(element).Level));
}
