namespace HpcDg.Meshes.Sharing;

/// <summary>
/// Runs through a grid along its longest axis, to and fro, in strips that are as wide as a piece is to be long. However many pieces there are,
/// each is then nearly a square or a cube, and all have the same number of cells.
/// </summary>
internal sealed class Snake : Route
{
    readonly Axis along, across, up;
    readonly int cellsInBox;

    /// <param name="Step">In the number of a box.</param>
    /// <param name="Bands">How many strips lie side by side on it.</param>
    readonly record struct Axis(long Length, long Step, long Bands = 1)
    {
        public long IndexOf(long box) => box / Step % Length;

        public long Mirrored(long index, long turns) => turns % 2 == 0 ? index : Length - 1 - index;

        public (long Band, long Start, long Width) BandAt(long index)
        {
            long band = ((index + 1) * Bands - 1) / Length, start = band * Length / Bands;
            return (band, start, (band + 1) * Length / Bands - start);
        }

        public Axis InBandsOf(double width) => this with { Bands = (long)Math.Clamp(Math.Round(Length / width), 1, Length) };
    }

    Snake(Axis along, Axis across, Axis up, int cellsInBox) => (this.along, this.across, this.up, this.cellsInBox) = (along, across, up, cellsInBox);

    /// <param name="lengths">The boxes along each axis.</param>
    public static Route Through(long[] lengths, int cellsInBox, long pieces)
    {
        if (pieces == 1 || lengths.Length == 1) return ByAddress;
        Axis[] axes = [new(lengths[0], 1), new(lengths[1], lengths[0]), new(lengths.Length > 2 ? lengths[2] : 1, lengths[0] * lengths[1])];
        axes = [.. axes.OrderByDescending(axis => axis.Length)];
        double area = (double)axes[0].Length * axes[1].Length / pieces;
        Axis up = axes[2].InBandsOf(Math.Cbrt(area * axes[2].Length));
        return new Snake(axes[0], axes[1].InBandsOf(Math.Sqrt(area * up.Bands)), up, cellsInBox);
    }

    public override long AddressAt(long position)
    {
        (long rest, long cell) = Math.DivRem(position, cellsInBox);
        (long slab, long bottom, long height) = up.BandAt(rest / (along.Length * across.Length));
        rest -= bottom * along.Length * across.Length;
        (long strip, long edge, long width) = across.BandAt(rest / (along.Length * height));
        (long way, rest) = Math.DivRem(rest - edge * along.Length * height, width * height);
        (long level, long aside) = Math.DivRem(rest, width);
        long box = along.Mirrored(way, slab * across.Bands + strip) * along.Step + across.Mirrored(edge + aside, slab) * across.Step
            + (bottom + level) * up.Step;
        return box * cellsInBox + cell;
    }

    public override long PositionOf(long address)
    {
        (long box, long cell) = Math.DivRem(address, cellsInBox);
        long level = up.IndexOf(box);
        (long slab, long bottom, long height) = up.BandAt(level);
        long aside = across.Mirrored(across.IndexOf(box), slab);
        (long strip, long edge, long width) = across.BandAt(aside);
        long way = along.Mirrored(along.IndexOf(box), slab * across.Bands + strip);
        return ((bottom * across.Length + edge * height) * along.Length + (way * height + level - bottom) * width + aside - edge) * cellsInBox + cell;
    }
}
