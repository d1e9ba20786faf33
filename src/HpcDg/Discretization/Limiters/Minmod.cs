using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Limiters;

/// <summary>
/// The slope limiter of Cockburn and Shu (1989), in the form that Barth and Jespersen (1989) gave it for any cell. Where a species' mean
/// on a face passes the means of all elements around, only its linear part is kept, and of that as much as does not.
/// </summary>
internal sealed unsafe class Minmod(DgSolution solution, ElementContents contents, Neighbours neighbours, Scaling scaling)
{
    readonly Workspace work = solution.Work;
    readonly PerOperator<ILaneMap> linearPart = new(solution.Space.Layout, op => op.ModalScaling(degree => degree <= 1 ? 1 : 0));
    readonly Halo.Exchange halo = neighbours.NewExchange(contents.Species);
    readonly int species = contents.Species;

    /// <summary>Collective.</summary>
    public void Exchange(Field means) => halo.Complete(means);

    /// <summary>Limits the departures of the scaling's current batch.</summary>
    public void Apply(Batch batch, Field means, Lanes volume)
    {
        if (batch.Operator.Degree == 0) return;
        (int stride, int nodes) = (scaling.Stride, batch.Operator.Nodes);
        Lanes* departures = scaling.Departures, linear = work.Values, shares = work.Primitives;
        neighbours.Across(means, batch, work.Outer);
        if (!Allow(batch, departures, means.Row(batch.Index), shares)) return;

        // The higher modes carry some of the content on a quad that is not a parallelogram, and some of the height in water.
        linearPart[batch].Apply(departures, linear, stride, work.Scratch);
        Lanes* heights = contents.Heights(batch);
        for (int k = 0; k < species; k++)
        {
            Lanes mean = ElementContents.Concentration(contents.Integral(batch, linear + k, stride), volume);
            for (int n = 0; n < nodes; n++) linear[n * stride + k] -= mean * heights[n];
        }
        for (int n = 0; n < nodes && stride > species; n++) linear[n * stride + species] = heights[n];

        Allow(batch, linear, means.Row(batch.Index), shares + species);
        for (int k = 0; k < species; k++)
        {
            for (int i = k; i < nodes * stride; i += stride) departures[i] = IfPositive(Lanes.One - shares[k], shares[species + k] * linear[i], departures[i]);
        }
    }

    /// <summary>Finds the share of each species' departures that the neighbours allow, and returns whether any is less than all.</summary>
    bool Allow(Batch batch, Lanes* departures, Lanes* means, Lanes* shares)
    {
        (BatchFaces faces, int stride, bool cuts) = (solution.Space.Faces.OfBatch[batch.Index], scaling.Stride, false);
        batch.Operator.InnerTrace.Apply(departures, work.Inner, stride);
        for (int k = 0; k < species; k++)
        {
            (Limits around, Limits onFaces) = (new(means[k], means[k]), default);
            for (int face = 0; face < faces.Faces; face++)
            {
                Lanes* trace = work.Inner + face * faces.PointsPerFace * stride;
                Lanes sum = faces.Sum(trace + k, stride);
                Lanes mean = stride > species ? ElementContents.Concentration(sum, faces.Sum(trace + species, stride)) : sum / 2;
                around = around.With(work.Outer[face * species + k]);
                onFaces = onFaces.With(IfPositive(neighbours.OnBoundary(batch)[face], Lanes.Zero, mean));
            }
            shares[k] = around.Allow(means[k], onFaces);
            cuts |= Vector512.LessThanAny(shares[k], Lanes.One);
        }
        return cuts;
    }
}
