using HpcDg.Cases.Reading;
using HpcDg.Discretization.Limiters;
using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Cases;

/// <summary>Gives a case the limiter that it asks for its species.</summary>
internal static class Limiting
{
    /// <summary>Initial data may pass the bounds that the case gives by this share of their size, which is rounding.</summary>
    const double Rounding = 1e-12;

    /// <summary>Collective. Null if the case asks for none.</summary>
    /// <param name="make">Makes a method's limiter, given the bounds that the case gives each species.</param>
    public static T? For<T>(Case settings, Func<IReadOnlyList<Interval?>, T> make) where T : class, ITracerLimiter
    {
        if (!settings.Space.LimitsSpecies) return null;
        IReadOnlyList<SpeciesSettings> all = settings.Transport!.Species;
        T limiter = make([.. all.Select(species => species.Bounds?.Value)]);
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
