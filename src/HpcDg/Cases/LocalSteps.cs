using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Which cases can take local time steps.</summary>
internal static class LocalSteps
{
    /// <summary>What in the case rules them out, or null.</summary>
    public static string? Obstacle(Case settings, IEquations equations, Scheme scheme) => settings.Space switch
    {
        { Method: not Method.Dg } => $"space.method = \"{Setting.WordFor(settings.Space.Method)}\"",
        { Limiter: not (Limiter.None or Limiter.Shock) } => $"space.limiter = \"{Setting.WordFor(settings.Space.Limiter)}\"",
        { Diffusion: DiffusionScheme.Ldg or DiffusionScheme.Hdg } => $"space.diffusion = \"{Setting.WordFor(settings.Space.Diffusion)}\"",
        { Integration: Integration.QuadratureFree, Order.Value.Constant: null } => "mixed orders without quadrature",
        _ when scheme is not (Scheme.Ssprk2 or Scheme.Ssprk3) => $"time.scheme = \"{Setting.WordFor(scheme)}\"",
        _ => equations is DgOperator ? null : "this method",
    };
}
