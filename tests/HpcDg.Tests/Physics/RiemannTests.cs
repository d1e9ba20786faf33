using CsCheck;
using HpcDg.Physics.Water;
using HpcDg.Tests.Support;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Tests.Physics;

public class RiemannTests
{
    const double Gravity = 9.81, Depth = 2;

    /// <summary>From still to supercritical, in either direction.</summary>
    static readonly Gen<FaceWater> Water = Gen.Select(Gen.Double[-1.5, 1.5], Gen.Double[-8, 8], Gen.Double[-8, 8])
        .Select((eta, across, along) => new FaceWater(All(eta), All(Depth), All(across), All(along)));

    public static TheoryData<bool, bool> Solvers => new() { { false, false }, { false, true }, { true, false }, { true, true } };

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Equal_states_give_the_flux_of_the_equations(bool linear, bool rusanov) => Seeded.Check(Water, 200, water =>
    {
        double mass = (Depth + (linear ? 0 : water.Eta[0])) * water.Across[0], carrying = linear ? 0 : mass;
        Equal([mass, carrying * water.Across[0], carrying * water.Along[0]], Flux(linear, rusanov, water, water));
    });

    [Theory]
    [MemberData(nameof(Solvers))]
    public void What_leaves_one_side_enters_the_other(bool linear, bool rusanov) => Seeded.Check(Gen.Select(Water, Water), 200, pair =>
    {
        static FaceWater Turned(FaceWater water) => water with { Across = -water.Across, Along = -water.Along };
        double Pressure(FaceWater water) => Gravity * (linear ? Depth * water.Eta[0] : Math.Pow(Depth + water.Eta[0], 2) / 2);

        (FaceWater left, FaceWater right) = pair;
        double[] back = Flux(linear, rusanov, Turned(right), Turned(left));
        Equal([-back[0], back[1] + Pressure(right) - Pressure(left), back[2]], Flux(linear, rusanov, left, right));
    });

    [Fact]
    public void HLLC_takes_a_supercritical_flow_from_upstream() =>
        Equal([2 * 9, 2 * 9 * 9, 2 * 9 * 3], Flux(false, false, new(All(0), All(Depth), All(9), All(3)), new(All(1), All(Depth), All(8), All(-1))));

    [Fact]
    public void HLLC_keeps_a_shear_layer_that_Rusanov_mixes()
    {
        FaceWater left = new(All(0), All(Depth), All(0), All(1)), right = left with { Along = All(-1) };
        Equal([0, 0, 0], Flux(false, false, left, right));
        Equal([0, 0, Depth * Math.Sqrt(Gravity * Depth)], Flux(false, true, left, right));
    }

    static double[] Flux(bool linear, bool rusanov, FaceWater inner, FaceWater outer)
    {
        FaceFlux Of<TWater>(TWater water) where TWater : struct, IWaterEquations =>
            rusanov ? Riemann.Flux<TWater, Rusanov>(water, inner, outer) : Riemann.Flux<TWater, Hllc>(water, inner, outer);

        FaceFlux flux = linear ? Of(new LinearWater(Gravity)) : Of(new NonlinearWater(Gravity));
        return [flux.Mass[0], flux.Across[0], flux.Along[0]];
    }

    static void Equal(double[] expected, double[] actual) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-11);
}
