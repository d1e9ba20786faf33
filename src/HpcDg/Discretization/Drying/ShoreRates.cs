using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Drying;

/// <summary>What limits the step at a shore besides the waves that are there: running out of water, and water that is about to arrive.</summary>
internal sealed unsafe class ShoreRates(Wetness wetness, DgSpace space, Workspace work)
{
    /// <summary>No SSP scheme takes a longer Euler step than this over the wave rate.</summary>
    const double WaveLimit = 2.5;

    /// <summary>Raises the wave rate of the current batch, which was the last surveyed unless it is plainly wet.</summary>
    public Lanes Raise(Lanes rate, Batch batch, Lanes* contents, Field sideFluxes)
    {
        (ElementOperator op, BatchFaces faces, WaterScales scales) = (batch.Operator, space.Faces.OfBatch[batch.Index], wetness.Scales);
        Lanes area = work.Area(op.Rule), perSpeed = op.Stiffness * faces.Perimeter / area, supply = Supply(batch, faces, sideFluxes);
        if (Vector512.GreaterThanAny(supply, Lanes.Zero))
        {
            // Water that rises at w for a step dt makes waves of sqrt(g w dt). Where those would outrun the present ones, a front runs at three times that.
            Lanes filling = LaneMath.Pow(WaveLimit * scales.Gravity * Max(Lanes.Zero, supply) / area * perSpeed * perSpeed, All(1.0 / 3));
            rate = IfPositive(filling - rate, 3 * filling - 2 * rate, rate);
        }
        if (!Any(work.Exposure.Uneven)) return rate;
        Lanes arriving = work.Exposure.Shore & Math.Sqrt(scales.Gravity * scales.Lookout) * perSpeed;
        return Max(Max(arriving, work.Exposure.Uneven & WaveLimit * Draining(faces, contents)), rate);
    }

    /// <summary>The share of its water that an element would lose in unit time if all around it were dry.</summary>
    Lanes Draining(BatchFaces faces, Lanes* contents)
    {
        (Soundings soundings, Lanes outflow) = (wetness.Soundings, default);
        int next = soundings.Rule.Inside.Points;
        foreach (LineRule rule in soundings.Rule.FaceRules)
        {
            for (FaceGeometry* face = faces.Geometry; face < faces.Geometry + faces.Faces; face++)
            {
                Lanes across = face->Normal.Across(contents[1], contents[2]) / contents[0];
                for (int end = next + rule.Count; next < end; next++)
                {
                    Lanes height = Max(Lanes.Zero, wetness.Heights[next] - All(wetness.Scales.Film));
                    Lanes speed = Max(Lanes.Zero, Max(across, 0.5 * (across + Sqrt(wetness.Scales.Gravity * height))));
                    outflow += 2 * face->HalfLength * soundings.Weights[next] * height * speed;
                }
            }
        }
        return IfPositive(Min(outflow, contents[0]), outflow / (soundings.FaceArea * contents[0]), default);
    }

    /// <summary>What boundaries bring. A neighbour's own rate speaks for what it sends, and so does a point source's.</summary>
    Lanes Supply(Batch batch, BatchFaces faces, Field sideFluxes)
    {
        (ElementOperator op, int variables, Lanes supply) = (batch.Operator, work.Variables, default);
        foreach ((int face, int lane, int slot) in faces.Patches)
        {
            double outflow = 0;
            for (int p = 0; p < op.FaceRule.Count; p++) outflow += op.FaceRule.Weights[p] * sideFluxes.At(slot)[p * variables * Width];
            if (outflow != 0 && space.Mesh.Across(space.Layout.Element(batch, lane), face).IsBoundary) Lane(&supply, lane) -= outflow;
        }
        return supply;
    }
}
