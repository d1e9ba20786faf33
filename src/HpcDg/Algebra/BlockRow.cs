namespace HpcDg.Algebra;

/// <summary>The coefficient of one mode of a hierarchical basis: its variable, counted from 0, and its polynomial degree.</summary>
internal readonly record struct Unknown(int Variable, int Degree);

/// <summary>The global number of a block, and the rank that owns its row. Numbers need not be consecutive.</summary>
internal readonly record struct BlockId(long Number, int Rank);

/// <summary>The unknowns of one element or face, and the blocks that their equations touch.</summary>
/// <param name="Number">Its global number.</param>
/// <param name="Unknowns">At least one. Rows of one kind should share the array.</param>
/// <param name="Columns">On any ranks and in any order. Repeats are merged, and the row's own block is always included.</param>
internal sealed record BlockRow(long Number, Unknown[] Unknowns, BlockId[] Columns)
{
    /// <summary>
    /// The global numbers of the corners of the element or face, equal across a periodic side where possible. Multigrid needs them,
    /// with <see cref="Hats"/>, to keep the iterations of diffusion flat. Leave them out at degree 0.
    /// </summary>
    public long[] Vertices { get; init; } = [];

    /// <summary>
    /// At [vertex * Unknowns.Length + unknown], the value that an unknown takes when its variable is the (bi)linear function that is 1 at
    /// that vertex and 0 at the others. Rows of one kind should share the array.
    /// </summary>
    public double[] Hats { get; init; } = [];

    /// <summary>The value that an unknown takes when its variable is 1. Without vertices it is known only up to a factor.</summary>
    public double Constant(int unknown)
    {
        if (Vertices.Length == 0) return Unknowns[unknown].Degree == 0 ? 1 : 0;
        double sum = 0;
        for (int place = unknown; place < Hats.Length; place += Unknowns.Length) sum += Hats[place];
        return sum;
    }
}
