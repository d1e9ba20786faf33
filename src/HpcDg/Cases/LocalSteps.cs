using HpcDg.Cases.Adapting;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Time;

namespace HpcDg.Cases;

/// <summary>Decides whether a case takes local time steps.</summary>
internal static class LocalSteps
{
    /// <summary>They are the default from this gain on. Above order 1 they also lower the order in time, and replace a cheaper scheme.</summary>
    const double LeastGain = 2, LeastGainAtHighOrder = 3;

    /// <summary>Collective. Their scheme, or null for one step throughout.</summary>
    /// <param name="isExplicit">Whether the case would otherwise be stepped explicitly.</param>
    public static Scheme? Choose(Case settings, IEquations equations, Func<bool> isExplicit)
    {
        (TimeSettings time, int degree) = (settings.Time, equations.Space.HighestDegree);
        Scheme scheme = time.Scheme ?? (degree > 1 ? Scheme.Ssprk3 : Scheme.Ssprk32);
        string? obstacle = Obstacle(settings, equations, scheme);
        if (time.IsSteady || time.Local is { Value: false }) return null;
        if (time.Local is { } asked)
            return obstacle is null ? scheme : throw new InputException(asked.Where, $"time.local = true cannot go with {obstacle}. Drop one of them.");

        // Only in water on a user's mesh do the first rates say how the rest of the run will be.
        bool mayPay = obstacle is null && time is { Scheme: null, Step: null } && settings is { Water: not null, Mesh.Source.Grid: null } && isExplicit();
        return mayPay && Paces.Gain((DgOperator)equations, RungeKutta.Of(scheme, degree), time.Start) >= (degree > 1 ? LeastGainAtHighOrder : LeastGain)
            ? scheme
            : null;
    }

    /// <summary>What in the case rules them out, or null.</summary>
    static string? Obstacle(Case settings, IEquations equations, Scheme scheme) => settings.Space switch
    {
        { Method: not Method.Dg } => $"space.method = \"{Setting.WordFor(settings.Space.Method)}\"",
        // Over a long step "bounds" has no flux correction, and moves what it cuts further. That is for the case to choose.
        { LimitsSpecies: true } when settings.Space.NeedsShortSteps || settings.Time.Local is null =>
            $"space.limiter = \"{Setting.WordFor(settings.Space.Limiter)}\"",
        { Diffusion: DiffusionScheme.Ldg or DiffusionScheme.Hdg } => $"space.diffusion = \"{Setting.WordFor(settings.Space.Diffusion)}\"",
        { Integration: Integration.QuadratureFree } when settings.Space.Order.Value.Constant is null || settings.Adapt is DegreeSettings =>
            "mixed orders without quadrature",
        _ when scheme is not (Scheme.Ssprk2 or Scheme.Ssprk3 or Scheme.Ssprk32) => $"time.scheme = \"{Setting.WordFor(scheme)}\"",
        _ => equations is DgOperator ? null : "this method",
    };
}
