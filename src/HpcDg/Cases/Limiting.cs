using HpcDg.Cases.Reading;
using HpcDg.Discretization;
using HpcDg.Discretization.Limiters;
using HpcDg.Formulas;
using HpcDg.Messages;
using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>Gives a case the limiter that it asks for its species.</summary>
internal static class Limiting
{
    /// <summary>Initial data may pass the bounds that the case gives by this share of their size, which is rounding.</summary>
    const double Rounding = 1e-12;

    /// <summary>Collective. Null if the case asks for none.</summary>
    public static TracerLimiter? For(Case settings, Problem problem, DgOperator equations)
    {
        if (!settings.Space.LimitsSpecies) return null;
        IReadOnlyList<SpeciesSettings> all = settings.Transport!.Species;
        var limiter = new TracerLimiter(settings.Space.Limiter, equations, problem, [.. all.Select(species => species.Bounds?.Value)], settings.Time.Start);
        foreach ((SpeciesSettings species, Interval initial) in all.Zip(limiter.Bounds.Initial))
        {
            if (species.Bounds is not { Value: var (low, high) } given) continue;
            double slack = Rounding * Math.Min(Math.Max(initial.High, -initial.Low), double.MaxValue);
            if (initial.Low >= low - slack && initial.High <= high + slack) continue;
            throw new InputException(given.Where, $"{species.Initial.Key} runs from {initial.Low:G7} to {initial.High:G7}, "
                + $"which is not within its bounds = {CaseIdentity.Describe(given)}. Widen them.");
        }
        return limiter;
    }
}
