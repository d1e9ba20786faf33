using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Transport;

/// <summary>
/// Bounds the eigenvalues of transport by those of one element on one line. Advection's are imaginary, where the explicit schemes reach
/// less far than their wave limits, which were found with upwinding; so it counts for more.
/// </summary>
internal sealed class TransportRate
{
    readonly double advective, diffusive;

    public TransportRate(TensorElement element)
    {
        Matrix<double> slope = element.Normalised(element.Slope), lifted = slope.Clone();
        lifted[0, 0] += 1 / element.EndWeight;
        Matrix<double> bothLifted = lifted.Clone();
        bothLifted[element.Degree, element.Degree] -= 1 / element.EndWeight;
        advective = (slope - slope.Transpose()).L2Norm() / 2;
        diffusive = Math.Pow(Math.Max(slope.L2Norm(), Math.Max(lifted.L2Norm(), bothLifted.L2Norm())), 2);
    }

    /// <param name="crossing">The speed over the half-width, summed over the axes.</param>
    /// <param name="spreading">The largest diffusivity over the square of the half-width, summed likewise.</param>
    /// <param name="damping">The same for the least diffusivity.</param>
    /// <param name="order">Of the explicit scheme.</param>
    public Lanes Of(Lanes crossing, Lanes spreading, Lanes damping, int order)
    {
        // Below third order, a step of z / |eigenvalue| amplifies a wave by z^2 / 2 or z^4 / 8. Either diffusion outweighs that, or z is small.
        Lanes waves = advective * crossing, share = IfPositive(waves, diffusive * damping / waves, Lanes.One);
        Lanes weight = order switch
        {
            1 => All(0.1) / Min(Max(0.5 * share, All(0.01)), All(0.1)),
            2 => All(2) / Min(Max(Sqrt(share), All(0.15)), Lanes.One),
            3 => All(1.5),
            _ => All(1.25),
        };
        return weight * waves + diffusive * spreading;
    }
}
