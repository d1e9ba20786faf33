using HpcDg.Numerics;

namespace HpcDg.Discretization.Diffusion;

/// <summary>The largest eigenvalue of diffusion, over the sum on an element's faces of conductance * trace constant / (J h).</summary>
internal static class Stiffness
{
    public static double Of(DiffusionScheme scheme, Shape shape, int degree) => scheme == DiffusionScheme.Ip ? 1 : 2;
}
