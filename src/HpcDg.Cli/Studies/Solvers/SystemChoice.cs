using HpcDg.Cases;
using HpcDg.Cases.Reading;
using HpcDg.Discretization;

namespace HpcDg.Cli.Studies.Solvers;

/// <summary>Which of the case's flow and diffusivity are kept.</summary>
internal enum Regime
{
    Advection,
    Diffusion,
    Both,
}

/// <summary>One linear system of a case: that of its first step by backward Euler or, with an infinite step, of its steady state.</summary>
internal sealed record SystemChoice(DiffusionScheme Scheme, Regime Regime, double Step)
{
    /// <summary>Collective.</summary>
    public Case Apply(CaseVariants cases)
    {
        double start = cases.Given.Time.Start;
        string time = double.IsFinite(Step) ? $"end={start + Step:E16},dt={Step:E16},scheme='backward-euler'" : "steady=true";
        string[] changes = [$"space.diffusion={Setting.WordFor(Scheme)}", $"time={{start={start:E16},{time}}}", "output={}", "checkpoint={}"];
        Case changed = cases.With(Regime == Regime.Diffusion ? [.. changes, "transport.velocity=[0,0]"] : changes);
        if (Regime != Regime.Advection || changed.Transport is not { } transport) return changed;
        SpeciesSettings[] unmixed = [.. transport.Species.Select(species => species with { Diffusivity = species.Diffusivity with { Value = 0 } })];
        return changed with { Transport = transport with { Species = unmixed } };
    }

    public override string ToString() => $"{Setting.WordFor(Scheme)}, {Setting.WordFor(Regime)}, {(double.IsFinite(Step) ? $"dt = {Step}" : "steady")}";
}
