using HpcDg.Cases.Methods;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using HpcDg.Parallel;
using HpcDg.Time;

namespace HpcDg.Cases.Adapting;

/// <summary>How many elements an adapted mesh has memory for. Every member is collective.</summary>
internal sealed class MeshRoom(Communicator ranks)
{
    /// <summary>Of a machine's memory. The rest is for the runtime, for output, and for what the estimate misses.</summary>
    const double Usable = 0.6;

    /// <summary>What every rank holds for each element of the whole mesh while it plans the next.</summary>
    const double PlanningBytes = 500;

    /// <summary>A small mesh is counted as this large, since most of its memory does not grow with it.</summary>
    const double FewestCounted = 256;

    readonly long ranksHere = ranks.OnThisMachine();

    /// <summary>From what the present wiring holds. While the state is transferred, there are two wirings and two copies in transit.</summary>
    public long MostElements(Simulation simulation)
    {
        DgSpace space = ((DgWiring)simulation.Method).Space;
        double solver = simulation.Stepper is SolvingStepper ? simulation.Method.SolverBytes(diffusionAlone: simulation.Scheme == Scheme.Imex) : 0;
        Span<double> held = [space.Arena.Bytes + solver];
        ranks.Reduce(held, Reduction.Sum);
        double elements = space.Mesh.GlobalCount, values = (simulation.Solution.Variables + 1) * (space.GlobalNodes / elements) + 1;
        double each = 2 * (held[0] / Math.Max(elements, FewestCounted * ranks.Size) + sizeof(double) * values);

        // A rank's values are counted in 32 bits.
        double numbered = Math.Min(BatchLayout.MostNodes, Array.MaxLength / 4) / values * ranks.Size;
        Span<double> most = [Math.Min(numbered, Usable * MachineMemory.Bytes / ranksHere / (PlanningBytes + each / ranks.Size))];
        ranks.Reduce(most, Reduction.Min);
        return (long)most[0];
    }
}
