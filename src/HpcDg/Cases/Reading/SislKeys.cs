using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Time;

namespace HpcDg.Cases.Reading;

/// <summary>What <c>time.scheme = "sisl"</c> cannot go with, as far as the case file tells.</summary>
internal static class SislKeys
{
    const string With = "with time.scheme = \"sisl\"";

    public static void Check(Case settings, Table space, Table time, Table water, IdleKeys idle)
    {
        if (settings.Time.Scheme != Scheme.Sisl) return;
        Setting scheme = time["scheme"]!;
        if (Obstacle(settings, water) is { } obstacle) throw scheme.Error($"= \"sisl\" cannot go with {obstacle}. Drop that, or choose another scheme.");
        if (settings.Time.Theta < 0.5) throw time["theta"]!.Error($"must be from 0.5 to 1 {With}: below that, gravity waves grow.");
        if (settings.Water is null) idle.Refuse(time["theta"], scheme, $"{With} and no [water]");
        idle.Refuse(space["flux"], scheme, $"{With}, whose fluxes are centred");
        idle.Refuse(space["form"], scheme, With);
    }

    static string? Obstacle(Case settings, Table water) => settings switch
    {
        { Mesh.Box: not null } => "a box, in which nothing moves",
        { Space.Method: not Method.Dg } => $"space.method = \"{Setting.WordFor(settings.Space.Method)}\"",
        { Space.LimitsBores: true } => "space.limiter = \"shock\"",
        { Space.LimitsSpecies: true } => $"space.limiter = \"{Setting.WordFor(settings.Space.Limiter)}\"",
        { Space.Filter: not null } => "space.filter",
        { Space.Integration: Integration.QuadratureFree } => "space.integration = \"quadrature-free\"",
        { Space.Diffusion: DiffusionScheme.Hdg } => "space.diffusion = \"hdg\"",
        { Time.Splitting: Splitting.None } => "time.splitting = \"none\", since it always splits sources and reactions off",
        { Water.Viscosity.Value.IsZero: false } => "water.viscosity",
        { Sources.Count: > 0 } => "[sources]",
        { Water: not null, Solver.Value.Method: SolverMethod.Cg } => "solver.method = \"cg\", which needs a symmetric system",
        _ => water["min_depth"] is null ? null : "water.min_depth, since it has no wetting and drying",
    };
}
