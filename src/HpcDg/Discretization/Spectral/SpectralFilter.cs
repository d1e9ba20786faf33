using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Spectral.Water;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Spectral;

/// <summary>Damps the high modes of each element along each axis, keeping its content, and gives shared nodes the mean by mass.</summary>
internal sealed unsafe class SpectralFilter(ModalFilter settings, SpectralSpace space, NodalWater? water)
{
    readonly TensorMatrix damping = space.Element.Tensor(space.Element.Line.FromModes
        * Matrix<double>.Build.DenseDiagonal(space.HighestDegree + 1, space.HighestDegree + 1, mode => settings.Factor(mode, space.HighestDegree))
        * space.Element.Line.ToModes);

    readonly Lanes* rough = space.NewBlock(1), change = space.NewBlock(1), scratch = space.NewBlock(2);

    /// <summary>Collective.</summary>
    public void Apply(Field state)
    {
        (NodeSum sum, int nodes, int variables) = (space.Sum(state.Variables), space.Element.Nodes, state.Variables);
        foreach (ElementBatch batch in space.Batches)
        {
            Lanes* mass = space.MassOf(batch), shares = sum.Shares(batch);
            for (int v = 0; v < variables; v++)
            {
                space.Gather(batch, state, v, rough);
                water?.LeaveOutBed(batch, state, v, rough);
                for (int n = nodes - 1; n >= 0; n--) rough[n] -= rough[0];
                damping.Apply(rough, change, 1, scratch);

                // On a quad that is not a parallelogram, the high modes carry some of the content.
                Lanes content = Lanes.Zero, volume = Lanes.Zero;
                for (int n = 0; n < nodes; n++) (content, volume) = (content + mass[n] * (change[n] -= rough[n]), volume + mass[n]);
                Lanes mean = content / volume;
                for (int n = 0; n < nodes; n++) shares[n * variables + v] = mass[n] * (change[n] - mean);
            }
        }
        sum.Deposit(state);
    }
}
