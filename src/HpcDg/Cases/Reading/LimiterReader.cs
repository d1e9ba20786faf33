using HpcDg.Discretization;
using HpcDg.Formulas;
using HpcDg.Time;

namespace HpcDg.Cases.Reading;

/// <summary>The bounds of a species, and what a limiter of species cannot go with.</summary>
internal static class LimiterReader
{
    public static Located<Interval>? ReadBounds(Table species, Names names) => species.Read<Located<Interval>?>("bounds", null, setting =>
    {
        double[] ends =
            [.. setting.List("[low, high], such as [0, inf]", length: 2).Select(end => end.Value is double x && double.IsInfinity(x) ? x : names.Number(end))];
        return ends[0] < ends[1] ? new(new(ends[0], ends[1]), setting.Where) : throw setting.Expected("[low, high], with low below high");
    });

    /// <param name="species">The table of all species' tables.</param>
    public static void Check(SpaceSettings settings, TimeSettings times, Table space, Table species, IdleKeys idle)
    {
        if (!settings.LimitsSpecies)
        {
            foreach (string name in species.Keys)
                idle.Refuse(species.Open(name)["bounds"], space["limiter"], "unless space.limiter is \"bounds\", \"fct\" or \"minmod\"");
            return;
        }

        string? obstacle = species.Keys.Count == 0 ? "limits species, and the case has none. For bores in the water, choose \"shock\"."
            : times.IsSteady ? "acts after each step, and time.steady takes none. Remove one of the two."
            : settings.Diffusion == DiffusionScheme.Hdg ? "cannot go with space.diffusion = \"hdg\", which post-processes its fields. Choose \"ip\"."
            : settings.NeedsShortSteps && times is { Scheme: Scheme.BackwardEuler or Scheme.TrBdf2 or Scheme.Imex } or { Scheme: Scheme.Theta, Theta: > 0 }
                ? $"compares neighbours, and a step of time.scheme = \"{Setting.WordFor(times.Scheme)}\" reaches beyond them. "
                    + "Choose an explicit scheme, or the limiter \"bounds\"."
            : null;
        if (obstacle is not null) throw space["limiter"]!.Error($"= \"{Setting.WordFor(settings.Limiter)}\" {obstacle}");
    }
}
