using HpcDg.Algebra;
using HpcDg.Parallel;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Ranks;

/// <summary>
/// A well-conditioned matrix with blocks of many sizes and two variables, dealt to the ranks at random, and the same as a dense matrix.
/// The second rank of three or more gets no rows.
/// </summary>
internal sealed class RandomSystem
{
    const int Blocks = 24;

    readonly int[] myUnknowns;

    public RandomSystem(Communicator ranks, int seed, bool symmetric)
    {
        var random = new Random(seed);
        int[] all = [.. Enumerable.Range(0, Blocks)], sizes = [.. all.Select(_ => random.Next(1, random.Next(2, 36)))];
        int[] owners = [.. all.Select(_ => random.Next(1000) % ranks.Size).Select(rank => rank == 1 && ranks.Size > 2 ? 0 : rank)];
        int[] starts = [.. all.Select(block => sizes[..block].Sum())];
        HashSet<(int Row, int Column)> pattern =
            [.. all.SelectMany(row => new[] { (row, row), (row, (row + 1) % Blocks), (row, random.Next(Blocks)) })];
        if (symmetric) pattern.UnionWith([.. pattern.Select(place => (place.Column, place.Row))]);

        Dense = 3 * CreateMatrix.DenseIdentity<double>(sizes.Sum());
        foreach ((int row, int column) in pattern.Order())
        {
            foreach (int i in Unknowns(row))
            {
                foreach (int j in Unknowns(column))
                    Dense[i, j] += (random.NextDouble() - 0.5) / Math.Sqrt(Math.Max(sizes[row], sizes[column]));
            }
        }
        if (symmetric) Dense += Dense.Transpose();
        Solution = CreateVector.Dense(Dense.RowCount, _ => random.NextDouble());

        int[] mine = [.. all.Where(block => owners[block] == ranks.Rank).OrderDescending()];
        myUnknowns = [.. mine.SelectMany(Unknowns)];
        Matrix = new(ranks, [.. mine.Select(row => new BlockRow(Number(row),
            [.. Enumerable.Range(0, sizes[row]).Select(i => new Unknown(i % 2, i / 2))],
            [.. pattern.Where(place => place.Row == row).Select(place => new BlockId(Number(place.Column), owners[place.Column]))]))]);
        foreach ((int row, int column) in pattern.Where(place => owners[place.Row] == ranks.Rank))
        {
            Dense.SubMatrix(starts[row], sizes[row], starts[column], sizes[column]).ToColumnMajorArray()
                .CopyTo(Matrix.Block(Array.IndexOf(mine, row), Number(column)).Values);
        }

        IEnumerable<int> Unknowns(int block) => Enumerable.Range(starts[block], sizes[block]);

        static long Number(int block) => 5_000_000_000L * block + 7;
    }

    public BlockMatrix Matrix { get; }

    public Matrix<double> Dense { get; }

    public Vector<double> Solution { get; }

    public double[] Mine(Vector<double> whole) => Array.ConvertAll(myUnknowns, whole.At);
}
