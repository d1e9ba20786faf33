using System.Runtime.Intrinsics;
using HpcDg.Discretization;
using HpcDg.Messages;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Output.Analysis;

/// <summary>
/// The harmonic analysis of eta, u and v. A node keeps the right-hand sides of its fit, as [weight][field], and then whether it has been dry.
/// They are linear in the water, so the fit at any point follows from those of its element's nodes.
/// </summary>
internal sealed unsafe class Harmonics(HarmonicSettings settings, IEquations equations, bool isLinear)
    : NodalRecord("harmonics", Length(settings), equations)
{
    public static readonly string[] Analysed = ["eta", "u", "v"];

    double[][]? inverse;

    public HarmonicSettings Settings => settings;

    public HarmonicFit Fit { get; } = new(settings);

    /// <summary>For each of <see cref="Analysed"/>: its mean, and then the amplitude and phase of each constituent.</summary>
    public override IReadOnlyList<string> Fields { get; } =
    [
        .. Analysed.SelectMany(name => settings.Constituents
            .SelectMany(tide => (string[])[$"{name}_{tide.Name}_amplitude", $"{name}_{tide.Name}_phase"]).Prepend($"{name}_mean")),
    ];

    int Dried => Variables - 1;

    public static int Length(HarmonicSettings settings) => Analysed.Length * (2 * settings.Constituents.Count + 1) + 1;

    public override bool Continues(RunClock clock) => Fit.Continues(clock);

    public void Begin(RunClock? resumed)
    {
        if (resumed is not null && Continues(resumed)) Fit.Restore(resumed.Carried);
        else if (resumed is null || resumed.Time <= settings.Start) Fill(0);
        else
        {
            throw new InputException(
                settings.Where,
                $"the checkpoint at t = {resumed.Time} holds no analysis with these frequencies and this window, which begins at {settings.Start}. "
                + "Restore them, or set output.harmonics.start no earlier than the checkpoint.");
        }
    }

    public void Sample(double time)
    {
        if (!Fit.Takes(time)) return;
        var water = new WaterRows(Equations, isLinear);
        Lanes* sums = Values.Row(0);
        for (int row = 0; row < water.Count; row++, sums++)
        {
            (Lanes eta, Lanes u, Lanes v, Lanes wet) = water[row];
            (u, v) = (u & wet, v & wet);
            foreach (double weight in Fit.Weights)
            {
                (sums[0], sums[1], sums[2]) = (Fma(All(weight), eta, sums[0]), Fma(All(weight), u, sums[1]), Fma(All(weight), v, sums[2]));
                sums += 3;
            }
            *sums = Vector512.ConditionalSelect(wet, *sums, Lanes.One);
        }
    }

    /// <summary>Makes the view show the samples so far. Returns whether they allow a fit.</summary>
    public bool Solve() => (inverse = Fit.Inverse()) is not null;

    protected override bool IsKnown(int element, int node) => inverse is not null && At(Values, element, node, Dried) == 0;

    /// <summary>The phase is a lag in degrees: a field is the sum of nodal factor * amplitude * cos(omega t + argument - phase).</summary>
    protected override void Show(int element, (int Node, double Weight)[] stencil, Span<double> fields)
    {
        int count = inverse!.Length;
        Span<double> sums = stackalloc double[count];
        for (int field = 0; field < Analysed.Length; field++)
        {
            Span<double> fitted = fields.Slice(field * count, count);
            for (int k = 0; k < count; k++) sums[k] = Interpolate(Values, element, stencil, k * Analysed.Length + field);
            fitted.Clear();
            for (int k = 0; k < count; k++)
            {
                for (int j = 0; j < count; j++) fitted[k] += inverse[k][j] * sums[j];
            }
            for (int k = 1; k < count; k += 2)
            {
                Constituent tide = settings.Constituents[k / 2];
                double lag = double.RadiansToDegrees(Math.Atan2(fitted[k + 1], fitted[k]) + tide.EquilibriumArgument);
                (fitted[k], fitted[k + 1]) = (double.Hypot(fitted[k], fitted[k + 1]) / tide.NodalFactor, (lag % 360 + 360) % 360);
            }
        }
    }
}
