namespace HpcDg.Discretization.Stages;

/// <summary>The parts of the equations, which a scheme may treat in different ways.</summary>
[Flags]
internal enum Terms
{
    /// <summary>The fluxes of the water with its viscosity, what it or a given velocity carries, and point sources.</summary>
    Flow = 1,

    /// <summary>Forces, sources and reactions.</summary>
    Sources = 2,

    /// <summary>Diffusion, with the fluxes that boundaries prescribe.</summary>
    Diffusion = 4,

    All = Flow | Sources | Diffusion,
}
