namespace HpcDg.Meshes.Bisection;

/// <summary>A leaf of one mesh and a leaf of another, of which one lies in the other.</summary>
/// <param name="Cuts">How much finer the second is; negative if it is coarser.</param>
/// <param name="Path">Which half leads to the finer at each cut, with the last cut in the lowest bit.</param>
internal readonly record struct Overlap(int Before, int After, int Cuts, int Path);

/// <summary>
/// A mesh from a <see cref="Forest"/>, numbered depth first. Laid end to end, each as long as its share of its root, the leaves of all
/// meshes from the same roots cover the same line, so their levels alone say which lies in which.
/// </summary>
/// <param name="Levels">How often each leaf's root was cut to give it.</param>
internal sealed record Leaves(Cells Cells, byte[] Levels)
{
    public const int MostLevels = 30;

    public int Count => Levels.Length;

    public static long Share(int level) => 1L << MostLevels - level;

    /// <summary>In which half of its parent the triangle of this level lies that covers a place on the line.</summary>
    public static int Half(long place, int level) => (int)(place / Share(level) & 1);

    /// <summary>The mesh whose leaves have these areas, or null if these roots give none.</summary>
    public static Leaves? WithAreas(Cells roots, double[] areas)
    {
        (byte[] levels, long start, long end) = (new byte[areas.Length], 0, roots.Count * Share(0));
        for (int leaf = 0; leaf < areas.Length; start += Share(levels[leaf++]))
        {
            double level = start < end ? Math.Round(Math.Log2(Area(roots, (int)(start / Share(0))) / areas[leaf])) : double.NaN;
            if (level is not (>= 0 and <= MostLevels)) return null;
            levels[leaf] = (byte)level;
        }
        return Forest.Grow(roots, levels, levels, most: levels.Length) is { } leaves && leaves.Has(levels) ? leaves : null;
    }

    public bool Has(ReadOnlySpan<byte> levels) => levels.SequenceEqual(Levels);

    public double Inradius(int leaf)
    {
        Span<Vertex> at = Cells.Outline(leaf, stackalloc Vertex[Cells.Stride]);
        return 2 * Area(Cells, leaf) / (Polygon.Distance(at[0], at[1]) + Polygon.Distance(at[1], at[2]) + Polygon.Distance(at[2], at[0]));
    }

    /// <summary>In the order of both meshes.</summary>
    public Overlap[] Overlaps(Leaves after)
    {
        List<Overlap> overlaps = new(Math.Max(Count, after.Count));
        long place = 0;
        for (int i = 0, j = 0; i < Count;)
        {
            int finer = Math.Max(Levels[i], after.Levels[j]), cuts = after.Levels[j] - Levels[i];
            overlaps.Add(new(i, j, cuts, (int)(place / Share(finer) % (1L << Math.Abs(cuts)))));
            place += Share(finer);
            if (place % Share(Levels[i]) == 0) i++;
            if (place % Share(after.Levels[j]) == 0) j++;
        }
        return [.. overlaps];
    }

    /// <summary>Raises the level wanted of every leaf to that of any leaf that reaches it. To cross a leaf takes only its inradius.</summary>
    /// <param name="reaches">How far each leaf's wish is to hold.</param>
    public void Spread(byte[] wanted, double[] reaches)
    {
        var left = new double[Count];
        Array.Fill(left, -1);
        byte[] own = [.. wanted];
        PriorityQueue<int, double> front = new();
        for (byte level = own.Max(); level > 0; level--)
        {
            for (int leaf = 0; leaf < Count; leaf++)
            {
                if (own[leaf] == level) Offer(leaf, reaches[leaf]);
            }
            while (front.TryDequeue(out int leaf, out double lack))
            {
                for (int face = 0; face < 3 && -lack == left[leaf]; face++)
                {
                    if (Cells.Neighbour(leaf, face).Cell is not (>= 0 and var other)) continue;
                    wanted[other] = Math.Max(wanted[other], level);
                    if (left[leaf] > left[other]) Offer(other, left[leaf] - Inradius(other));
                }
            }
        }

        void Offer(int leaf, double reach)
        {
            if (reach >= 0 && reach > left[leaf]) front.Enqueue(leaf, -(left[leaf] = reach));
        }
    }

    static double Area(Cells cells, int cell) => Polygon.SignedArea(cells.Outline(cell, stackalloc Vertex[Cells.Stride]));
}
