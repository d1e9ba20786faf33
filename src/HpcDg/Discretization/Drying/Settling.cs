using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>
/// Turns any polynomials into a state that <see cref="Wetness"/> reads as the same water and tracers. Where the surface touches the bed, it is
/// drawn towards its mean (as Xing, Zhang and Shu 2010 draw h). If that is not enough, the water settles to a level.
/// </summary>
internal sealed unsafe class Settling
{
    readonly Wetness wetness;
    readonly Soundings soundings;
    readonly WaterScales scales;
    readonly int variables;
    readonly Lanes* contents, nodal, slipX, slipY;

    public Settling(Wetness wetness, DgSpace space, int variables)
    {
        (this.wetness, soundings, scales, this.variables) = (wetness, wetness.Soundings, wetness.Scales, variables);
        contents = space.Arena.Allocate<Lanes>(variables);
        nodal = soundings.NewBlock();
        slipX = soundings.NewBlock();
        slipY = soundings.NewBlock();
    }

    /// <param name="lumped">The lanes whose polynomials mean nothing: they get a level, and the <paramref name="given"/> contents.</param>
    /// <param name="exposure">Of the state, as just surveyed. Lanes that are neither in it nor lumped are left as they are.</param>
    public void Apply(Batch batch, Lanes* state, in Exposure exposure, Lanes lumped, Lanes* given)
    {
        wetness.Contents(batch, state, shore: default, contents);
        for (int v = 0; v < variables; v++) contents[v] = Where(lumped, given[v], contents[v]);

        Lanes reshaped = lumped | exposure.Shore, uneven = Vector512.AndNot(exposure.Uneven, reshaped), level = lumped;
        Lanes slip = Any(uneven) ? Where(uneven, SlipKept(batch, state), Lanes.One) : Lanes.One;
        if (Any(reshaped)) level = Reshape(batch, state, lumped, Vector512.AndNot(exposure.Shore, lumped));

        Lanes film = level & wetness.IsFilm(state[0]), pace = Where(level, Pace(state[0]), Lanes.One);
        (contents[1], contents[2]) = (pace * contents[1], pace * contents[2]);
        for (int v = 1; v < variables; v++)
        {
            Lanes kept = Vector512.AndNot(v < 3 ? slip : Vector512.AndNot(Lanes.One, exposure.Thin), reshaped);
            Lanes changed = Vector512.LessThan(kept, Lanes.One), ratio = contents[v] / contents[0], mean = contents[v] / soundings.Area;
            for (int n = 0, i = v; n < batch.Operator.Nodes; n++, i += variables)
            {
                Lanes mixed = Where(film, mean, ratio * (state[n * variables] + soundings.NodalDepths[n]));
                state[i] = Where(changed, IfPositive(kept, Fma(kept, state[i] - mixed, mixed), mixed), state[i]);
            }
        }
    }

    /// <summary>Rewrites eta, and returns the lanes in which it is now level.</summary>
    Lanes Reshape(Batch batch, Lanes* state, Lanes lumped, Lanes sunk)
    {
        Lanes mean = soundings.Integral(state, variables) / soundings.Area, floor = All(2 * scales.MinDepth), kept = Lanes.One;
        Lanes drawn = sunk & Vector512.GreaterThan(mean + soundings.Top, floor), settled = Vector512.AndNot(lumped | sunk, drawn);
        for (int p = 0, count = Any(drawn) ? soundings.Rule.Points.Length : 0; p < count; p++)
        {
            Lanes calm = mean + soundings.Depths[p], height = wetness.Heights[p];
            kept = Min(kept, IfPositive(floor - height, (calm - floor) / (calm - height), kept));
        }

        Lanes level = soundings.LevelOf(settled & contents[0]);
        for (int n = 0, i = 0; n < batch.Operator.Nodes; n++, i += variables)
            state[i] = Where(settled, level, Where(drawn, Fma(kept, state[i] - mean, mean), state[i]));
        return settled;
    }

    /// <summary>
    /// Where h is small, any error of the discharge is a great velocity. This is the share of its departure from the mean velocity that
    /// leaves no point slipping faster than its own waves.
    /// </summary>
    Lanes SlipKept(Batch batch, Lanes* state)
    {
        Slip(batch, state, 1, slipX);
        Slip(batch, state, 2, slipY);
        Lanes worst = Lanes.One;
        for (int p = 0; p < soundings.Rule.Points.Length; p++)
        {
            Lanes height = wetness.Heights[p];
            worst = Max(worst, (slipX[p] * slipX[p] + slipY[p] * slipY[p]) / (scales.Gravity * height * height * height));
        }
        return Lanes.One / Sqrt(worst);
    }

    void Slip(Batch batch, Lanes* state, int variable, Lanes* slip)
    {
        Lanes velocity = contents[variable] / contents[0];
        for (int n = 0; n < batch.Operator.Nodes; n++, state += variables) nodal[n] = state[variable] - velocity * (state[0] + soundings.NodalDepths[n]);
        soundings.Sample(nodal, slip);
    }

    /// <summary>The share of its momentum that water at a level keeps. A film has none; at the least depth it may match the deepest waves.</summary>
    Lanes Pace(Lanes level)
    {
        Lanes fastest = Math.Sqrt(scales.Gravity * scales.Deepest) * ((level + soundings.Bottom) / scales.Film - Lanes.One);
        Lanes allowed = Max(Lanes.Zero, fastest) * Max(Lanes.Zero, contents[0]), momentum = Sqrt(contents[1] * contents[1] + contents[2] * contents[2]);
        return IfPositive(momentum - allowed, allowed / momentum, Lanes.One);
    }
}
