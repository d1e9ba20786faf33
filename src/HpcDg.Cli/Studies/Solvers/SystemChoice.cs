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
        Case whole = cases.With(
            $"space.diffusion={Setting.WordFor(Scheme)}", $"time={{start={start:E16},{time}}}", "output={}", "checkpoint={}");
        return whole.Transport is { } transport ? whole with { Transport = Keep(transport) } : whole;
    }

    public string StepLabel => double.IsFinite(Step) ? $"dt = {Step}" : "steady";

    public override string ToString() => $"{Setting.WordFor(Scheme)}, {Setting.WordFor(Regime)}, {StepLabel}";

    TransportSettings Keep(TransportSettings transport) => Regime switch
    {
        Regime.Advection => transport with
        {
            Species = [.. transport.Species.Select(species => species with { Diffusivity = species.Diffusivity with { Value = 0 } })],
        },
        Regime.Diffusion => transport with { Velocity = null, Streamfunction = null, Potential = null },
        _ => transport,
    };
}
