using HpcDg.Formulas;
using HpcDg.Physics;

namespace HpcDg.Discretization.Limiters;

/// <summary>The values that each species may take: those that the case allows it, or else those that its data and its equation can reach.</summary>
internal sealed class SpeciesBounds
{
    /// <summary>The names under which a checkpoint carries the range of what each species has been given.</summary>
    readonly (string Least, string Most)[] keys;

    readonly IReadOnlyList<Interval?> chosen;
    readonly GivenValues given;
    readonly Tendency[] tendencies;
    readonly Interval[] bounds;
    readonly bool stopsSinks;

    /// <summary>Collective.</summary>
    /// <param name="stopsSinks">Whether a species that is never given below zero stays above it, even against a sink that would go on.</param>
    public SpeciesBounds(ElementSamples samples, Problem problem, IReadOnlyList<Interval?> chosen, bool stopsSinks, double time)
    {
        (this.chosen, this.stopsSinks, bounds) = (chosen, stopsSinks, new Interval[chosen.Count]);
        keys = [.. problem.Species.Select(species => ($"least.{species.Name}", $"most.{species.Name}"))];
        given = new(samples, problem, time);
        tendencies = Tendency.Of(problem, given, samples, time);
        Update();
    }

    /// <summary>The extremes of each species' initial formula.</summary>
    public IReadOnlyList<Interval> Initial => given.Initial;

    /// <summary>The species that are limited together, if any.</summary>
    public Pool? Pool { get; init; }

    public Interval this[int k] => bounds[k];

    /// <summary>What the species' equation alone would keep it in. A bound inside this holds back a source or a sink, and not an error.</summary>
    public Interval Reach(int k) => tendencies[k].Reach(given[k]);

    /// <summary>Finds the share of each species' departures from its mean that keeps it within its bounds.</summary>
    /// <param name="shares">Has room for twice as many.</param>
    public unsafe void Allow(Lanes* means, Limits* departures, Lanes* shares)
    {
        Lanes* sizes = shares + bounds.Length;
        for (int k = 0; k < bounds.Length; k++)
            (shares[k], sizes[k]) = (Limits.Of(bounds[k]).Allow(means[k], departures[k]), departures[k].High - departures[k].Low);
        Pool?.Level(shares, count: 1, sizes);
    }

    /// <summary>Collective. Widens the bounds by what the boundaries give during a step.</summary>
    public void Admit(double start, double end)
    {
        given.Admit(start, end);
        Update();
    }

    public void Save(Dictionary<string, double> carried)
    {
        for (int k = 0; k < bounds.Length; k++) (carried[keys[k].Least], carried[keys[k].Most]) = given[k];
    }

    public void Restore(IReadOnlyDictionary<string, double> carried)
    {
        for (int k = 0; k < bounds.Length; k++) given[k] = new(carried[keys[k].Least], carried[keys[k].Most]);
        Update();
    }

    void Update()
    {
        for (int k = 0; k < bounds.Length; k++)
            bounds[k] = chosen[k] ?? (tendencies[k] with { KeepsSign = tendencies[k].KeepsSign || stopsSinks }).Reach(given[k]);
    }
}
