namespace HpcDg.Discretization;

internal enum Method
{
    /// <summary>Nodal discontinuous Galerkin.</summary>
    Dg,

    /// <summary>Continuous spectral elements.</summary>
    Sem,

    /// <summary>Finite volumes of second order.</summary>
    Fv,
}

internal enum Limiter
{
    None,

    /// <summary>Cuts the slopes of species back to what the neighbours' means allow.</summary>
    Minmod,

    /// <summary>Flux-corrected transport: no element's mean of a species passes those around it.</summary>
    Fct,

    /// <summary>Keeps each species within its bounds at every point.</summary>
    Bounds,
}

internal enum Integration
{
    /// <summary>Fluxes are evaluated at the points of a rule of degree 2N.</summary>
    Quadrature,

    /// <summary>Fluxes are interpolated at the nodes, and the interpolant is integrated exactly.</summary>
    QuadratureFree,
}

internal enum Form
{
    Weak,
    Strong,
}

internal enum DiffusionScheme
{
    /// <summary>Symmetric interior penalty.</summary>
    Ip,

    /// <summary>Local DG.</summary>
    Ldg,

    /// <summary>Compact DG.</summary>
    Cdg,

    /// <summary>Hybridised DG.</summary>
    Hdg,
}

/// <summary>After each step, a mode of degree n above Cutoff * N is multiplied by exp(-Strength * s^Order), s = (n/N - Cutoff) / (1 - Cutoff).</summary>
internal sealed record ModalFilter(double Strength = 0.1, double Order = 16, double Cutoff = 0)
{
    public double Factor(int mode, int degree) =>
        mode <= Cutoff * degree ? 1 : Math.Exp(-Strength * Math.Pow(((double)mode / degree - Cutoff) / (1 - Cutoff), Order));
}
