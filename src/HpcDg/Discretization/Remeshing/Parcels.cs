using HpcDg.Discretization.Batches;
using HpcDg.Meshes.Bisection;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Remeshing;

/// <summary>
/// Packs what an element hands to each element of another mesh that it overlaps. A parcel is [node][variables, then depth] on the receiver's nodes,
/// and last a mark that is positive if it comes from a shore. The receiver adds its parcels up. Those of a shore are even layers over a bed at
/// depth 0, because there only the contents mean anything.
/// </summary>
internal sealed unsafe class Parcels
{
    readonly DgSolution solution;
    readonly Halves halves;
    readonly double[] whole;
    readonly int variables, width;

    /// <summary>For each element on a shore, its contents over its area.</summary>
    readonly double[]?[] layers;

    public Parcels(DgSolution solution, Halves halves)
    {
        (this.solution, this.halves, variables, width) = (solution, halves, solution.Variables, solution.Variables + 1);
        (whole, layers) = (new double[halves.Length], new double[]?[solution.Mesh.Count]);
        if (solution.Flow.Wetness is not { } wetness) return;
        Lanes* contents = solution.Work.Values;
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes shore = wetness.Of(batch, solution.State.Of(batch)).Shore;
            if (!Any(shore)) continue;
            wetness.Contents(batch, solution.State.Of(batch), shore, contents);
            for (int lane = 0; lane < batch.Count; lane++)
            {
                if (shore[lane] == 0) continue;
                double[] layer = layers[solution.Space.Layout.Element(batch, lane)] = new double[width];
                for (int v = 0; v < variables; v++) layer[v] = contents[v][lane] / wetness.Soundings.Area[lane];
            }
        }
    }

    /// <summary>Writes the parcels for all the overlaps of one element, one after the other.</summary>
    public void Pack(int element, ReadOnlySpan<Overlap> overlaps, Span<double> parcels)
    {
        Read(element);
        double[]? layer = overlaps[0].Cuts == 0 ? null : layers[element];
        double flooded = layer is not null && overlaps.Length > 1 ? Flooded(overlaps, parcels) : 0;
        foreach (Overlap overlap in overlaps)
        {
            Span<double> parcel = parcels[..(halves.Length + 1)];
            double share = flooded > 0 ? MeanHeight(overlap, parcel) / flooded : 1;
            if (layer is null) whole.CopyTo(parcel);
            for (int i = 0; layer is not null && i < halves.Length; i++) parcel[i] = share * layer[i % width];
            halves.Carry(overlap, parcel);
            parcel[^1] = layer is null ? 0 : 1;
            parcels = parcels[parcel.Length..];
        }
    }

    void Read(int element)
    {
        int slot = solution.Space.Slot(element, 0);
        double* state = solution.State.At(slot), depth = solution.Flow.Bed is { } bed ? bed.At(slot) : null;
        for (int n = 0, i = 0; i < whole.Length; n++)
        {
            for (int v = 0; v < variables; v++) whole[i++] = state[(n * variables + v) * Width];
            whole[i++] = depth is null ? 0 : depth[n * Width];
        }
    }

    /// <summary>The mean of <see cref="MeanHeight"/> over the parts of a shore element. Its water is shared in that proportion, and so stays low.</summary>
    double Flooded(ReadOnlySpan<Overlap> parts, Span<double> room)
    {
        double sum = 0;
        foreach (Overlap part in parts) sum += Math.ScaleB(MeanHeight(part, room), -part.Cuts);
        return sum;
    }

    /// <summary>Of the water over the nodes of a part.</summary>
    double MeanHeight(in Overlap part, Span<double> room)
    {
        whole.CopyTo(room);
        halves.Carry(part, room);
        double sum = 0;
        for (int i = 0; i < whole.Length; i += width) sum += Math.Max(0, room[i] + room[i + variables]);
        return sum * width / whole.Length;
    }
}
