using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Implicit;

/// <summary>Whole fields as vectors.</summary>
internal static unsafe class FieldArithmetic
{
    extension(ISpace space)
    {
        /// <summary>All of a field but its ghosts.</summary>
        public Span<double> Values(Field field) => new(field.Row(0), checked(space.Rows * field.Variables * Width));

        public void Copy(Field from, Field to) => space.Values(from).CopyTo(space.Values(to));

        /// <summary>Collective. The largest magnitude of each variable.</summary>
        public void Largest(Field field, Span<double> sizes)
        {
            for (int v = 0; v < sizes.Length; v++)
            {
                Lanes largest = Lanes.Zero;
                for (int row = 0; row < space.Rows; row++) largest = Max(largest, Abs(field.Row(row)[v]));
                sizes[v] = 0;
                for (int lane = 0; lane < Width; lane++) sizes[v] = Math.Max(sizes[v], largest[lane]);
            }
            space.Ranks.Reduce(sizes, Reduction.Max);
        }
    }
}
