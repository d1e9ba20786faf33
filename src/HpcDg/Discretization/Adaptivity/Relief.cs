using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>The bed of each element at its highest degree, as far as lower degrees must know of it.</summary>
/// <param name="Means">The mean depths. The bed keeps them at any degree, or a level surface could not keep its volume.</param>
/// <param name="Tails">As [element][degree below <paramref name="Highest"/>], the root mean square of the bed's modes above that degree.</param>
internal sealed record Relief(double[] Means, float[] Tails, int Highest)
{
    public static unsafe Relief Of(ModalState state)
    {
        (DgSpace space, Workspace work, Field bed) = (state.Solution.Space, state.Solution.Work, state.Solution.Flow.Bed!);
        var relief = new Relief(new double[space.Mesh.Count], new float[space.Mesh.Count * space.HighestDegree], space.HighestDegree);
        foreach (Batch batch in space.Batches)
        {
            Lanes* depth = bed.Of(batch), energies = work.Values;
            Lanes mean = state.Mean(batch, depth, 1), above = default;
            for (int n = 0; n < batch.Operator.Nodes; n++) work.Inner[n] = depth[n] - depth[0];
            state.Maps(batch).ToModes.Apply(work.Inner, work.Outer, 1, work.Scratch);
            state.Maps(batch).Energies(work.Outer, 1, energies);
            ReadOnlySpan<int> elements = space.Layout.Elements(batch);
            for (int lane = 0; lane < elements.Length; lane++) relief.Means[elements[lane]] = mean[lane];
            for (int degree = batch.Operator.Degree - 1; degree >= 0; degree--)
            {
                Lanes tail = Sqrt(above += energies[degree + 1]);
                for (int lane = 0; lane < elements.Length; lane++) relief.Tails[elements[lane] * relief.Highest + degree] = (float)tail[lane];
            }
        }
        return relief;
    }

    /// <summary>The lowest degree that leaves out no more of an element's bed than so much.</summary>
    public int DegreeFor(int element, double error)
    {
        int degree = 0;
        while (degree < Highest && Tails[element * Highest + degree] > error) degree++;
        return degree;
    }
}
