namespace HpcDg.Meshes;

/// <summary>Orders things so that neighbours in the plane, or in space, are mostly neighbours in memory.</summary>
internal static class HilbertCurve
{
    const int BitsPerAxis = 16, Levels = 1 << BitsPerAxis;

    /// <summary>Sorts items, in place, along the curve that fills a box. Those too close to tell apart go by their value.</summary>
    public static int[] Order(int[] items, Func<int, Vertex> place, Box box)
    {
        ulong[] keys = Array.ConvertAll(items, item => (ulong)InBox(place(item), box) << 32 | (uint)item);
        Array.Sort(keys);
        for (int k = 0; k < items.Length; k++) items[k] = (int)(uint)keys[k];
        return items;
    }

    /// <summary>The place of a point along the curve that fills a box.</summary>
    public static uint InBox(Vertex point, Box box)
    {
        double scale = box.Size > 0 ? Levels / box.Size : 0;
        return Position(Level(point.X - box.Left), Level(point.Y - box.Bottom));

        uint Level(double offset) => Math.Min((uint)(offset * scale), Levels - 1);
    }

    /// <summary>The place of a cell along the curve that fills a cube of 2^bits cells a side, by Skilling's method (2004).</summary>
    public static UInt128 InCube(int i, int j, int k, int bits)
    {
        Span<int> axes = [i, j, k];
        for (int bit = bits - 1; bit > 0; bit--)
        {
            // Each level mirrors or turns all the finer ones.
            int finer = (1 << bit) - 1;
            foreach (ref int axis in axes)
            {
                int change = (axes[0] ^ axis) & finer;
                if ((axis >> bit & 1) == 1) axes[0] ^= finer;
                else (axes[0], axis) = (axes[0] ^ change, axis ^ change);
            }
        }

        // Interleaved, the bits are now the Gray code of the place.
        UInt128 position = 0;
        for (int bit = bits - 1, parity = 0; bit >= 0; bit--)
        {
            foreach (int axis in axes) position = position << 1 | (uint)(parity ^= axis >> bit & 1);
        }
        return position;
    }

    static uint Position(uint x, uint y)
    {
        uint position = 0;
        for (int bit = BitsPerAxis - 1; bit >= 0; bit--)
        {
            uint right = x >> bit & 1, upper = y >> bit & 1;
            position = position << 2 | 3 * right ^ upper;

            // In the lower quadrants the curve is mirrored in a diagonal. Masks do it, since a branch here is a coin toss.
            uint lower = upper - 1, change = (x ^ y ^ 0 - right) & lower;
            (x, y) = (x ^ change, y ^ change);
        }
        return position;
    }
}
