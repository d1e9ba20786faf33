using HpcDg.Discretization.Batches;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A value at each Gauss point of an atlas: first at those of the rank's own cells, then at those that it has borrowed.</summary>
internal sealed class PointField<T>(Atlas atlas) where T : unmanaged
{
    T[] values = new T[atlas.OwnPoints];

    public Span<T> Own => values.AsSpan(0, atlas.OwnPoints);

    public ref T this[int point] => ref values[point];

    public Span<T> this[Cell cell] => values.AsSpan(cell.First, cell.Basis.Points);

    public static PointField<T>[] Several(Atlas atlas, int count) => [.. Enumerable.Range(0, count).Select(_ => new PointField<T>(atlas))];

    public void Grow(int points)
    {
        if (values.Length < points) Array.Resize(ref values, points);
    }
}

/// <summary>Moves values between point fields and the lanes of a batch, in which they are a stride apart.</summary>
internal static unsafe class BatchCopies
{
    extension(Atlas atlas)
    {
        public void FromLanes(Batch batch, Lanes* lanes, int stride, PointField<double> field)
        {
            for (int lane = 0; lane < batch.Count; lane++)
            {
                Span<double> values = field[atlas.Of(batch, lane)];
                for (int p = 0; p < values.Length; p++) values[p] = Lane(lanes + p * stride, lane);
            }
        }

        public void ToLanes(Batch batch, PointField<double> field, Lanes* lanes, int stride)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                Span<double> values = field[atlas.Of(batch, lane)];
                for (int p = 0; p < values.Length; p++) Lane(lanes + p * stride, lane) = values[p];
            }
        }
    }
}
