namespace HpcDg.Physics.Water;

/// <summary>The state outside is given: eta, u and v.</summary>
internal readonly unsafe struct ExactBoundary : IWaterBoundary
{
    public static FaceFlux Flux<TWater, TSolver>(TWater water, in FaceWater inner, in Normal normal, Lanes* given)
        where TWater : struct, IWaterEquations where TSolver : struct, IRiemannSolver
    {
        var outer = new FaceWater(given[0], inner.Depth, normal.Across(given[1], given[2]), normal.Along(given[1], given[2]));
        return Riemann.Flux<TWater, TSolver>(water, inner, outer);
    }
}
