using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Drying;
using HpcDg.Meshes;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Remeshing;

/// <summary>
/// Gives elements the sums of their <see cref="Parcels"/>. Where an element sees another bed than they came from, the surface stays where it was,
/// and the water between the two beds comes or goes with the element's mean concentrations. That is counted in <see cref="Gains"/>.
/// </summary>
internal sealed unsafe class Unpacking(DgSolution solution, Halves halves)
{
    readonly int variables = solution.Variables, width = solution.Variables + 1, firstSpecies = solution.Flow.Variables;
    readonly ExactSum[] gains = [.. solution.Fields.Select(_ => new ExactSum())];
    readonly double[] values = new double[halves.Length], means = new double[solution.Variables];
    readonly bool[] isNew = new bool[solution.Mesh.Count];

    /// <summary>For each element whose water is to settle to a level, its contents over its area.</summary>
    readonly double[]?[] layers = new double[]?[solution.Mesh.Count];

    /// <param name="sum">It is used up.</param>
    /// <param name="isSame">Whether the element was in the earlier mesh too. It then keeps its bits.</param>
    public void Take(int element, Span<double> sum, bool isSame)
    {
        isNew[element] = !isSame;
        if (!isSame && solution.Flow.Bed is { } bed) LayOnBed(element, sum, bed.At(solution.Space.Slot(element, 0)));
        for (int i = 0, j = 0; i < halves.Length; i += width, j += variables) sum.Slice(i, variables).CopyTo(values.AsSpan(j));
        solution.Import(element, values);
    }

    /// <summary>Once all are taken: brings the new elements that touch the bed into the form in which a shore is read.</summary>
    public void Settle()
    {
        if (solution.Flow.Wetness is not { } wetness) return;
        var settling = new Settling(wetness, solution.Space, variables);
        Lanes* contents = solution.Work.Values;
        foreach (Batch batch in solution.Space.Batches)
        {
            Lanes fresh = default, lumped = default;
            for (int lane = 0; lane < Width; lane++)
            {
                int element = solution.Space.Layout.Element(batch, lane);
                if (isNew[element]) Lane(&fresh, lane) = Lanes.AllBitsSet.ToScalar();
                if (layers[element] is not { } layer) continue;
                Lane(&lumped, lane) = Lanes.AllBitsSet.ToScalar();
                for (int v = 0; v < variables; v++) Lane(contents + v, lane) = layer[v] * Area(element);
            }
            (Lanes dry, Lanes shore, Lanes thin, Lanes uneven) = Any(fresh) ? wetness.Of(batch, solution.State.Of(batch)) : default;
            if (Any(lumped | uneven & fresh))
                settling.Apply(batch, solution.State.Of(batch), new(dry & fresh, shore & fresh, thin & fresh, uneven & fresh), lumped, contents);
        }
    }

    /// <summary>Collective. For each variable, what the changes of the bed have added.</summary>
    public double[] Gains() => ExactSum.Total(solution.Space.Ranks, gains);

    void LayOnBed(int element, Span<double> sum, double* depth)
    {
        double earlier = halves.Mean(sum, variables);
        for (int v = 0; v < variables; v++) means[v] = halves.Mean(sum, v) + (v == 0 ? earlier : 0);
        if (sum[^1] > 0)
        {
            layers[element] = [.. means];
            return;
        }

        for (int n = 0, i = 0; i < halves.Length; n++, i += width)
        {
            double deepening = sum[i + variables] = depth[n * Width] - sum[i + variables];
            for (int v = firstSpecies; v < variables; v++) sum[i + v] += means[v] / means[0] * deepening;
        }
        double gain = halves.Mean(sum, variables);
        if (solution.CanDry && gain <= -means[0]) (gain, layers[element]) = (-means[0], new double[variables]);
        gains[0].Add(gain * Area(element));
        for (int v = firstSpecies; v < variables; v++) gains[v].Add(means[v] / means[0] * gain * Area(element));
    }

    double Area(int element) => Polygon.Turn(solution.Mesh.Corner(element, 0), solution.Mesh.Corner(element, 1), solution.Mesh.Corner(element, 2)) / 2;
}
