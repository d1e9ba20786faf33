using CsCheck;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using HpcDg.Tests.Support;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Tests.Numerics;

public unsafe class LaneMatrixTests
{
    [Fact]
    public void A_matrix_of_any_size_acts_on_any_number_of_variables_as_MathNet_says() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 30], Gen.Int[1, 30], Gen.Int[1, 8]), 200, size =>
        {
            Matrix<double> matrix = Random(size.Item1, size.Item2);
            Compare(new LaneMatrix(matrix), matrix, size.Item3);
        });

    [Fact]
    public void A_repeated_matrix_is_block_diagonal() =>
        Seeded.Check(Gen.Select(Gen.Int[1, 16], Gen.Int[1, 16], Gen.Int[1, 4], Gen.Int[1, 5]), 50, size =>
        {
            Matrix<double> matrix = Random(size.Item1, size.Item2);
            Compare(LaneMatrix.Repeated(matrix, size.Item3), CreateMatrix.DenseIdentity<double>(size.Item3).KroneckerProduct(matrix), size.Item4);
        });

    [Fact]
    public void Sum_factorisation_is_the_Kronecker_product() => Seeded.Check(Gen.Int[1, 9].Array[5], 50, size =>
    {
        Matrix<double> alongR = Random(size[0], size[1]), alongS = Random(size[2], size[3]);
        Compare(new TensorMatrix(alongR, alongS), alongS.KroneckerProduct(alongR), size[4]);
    });

    [Fact]
    public void A_mirrored_matrix_is_the_whole_one() => Seeded.Check(Gen.Select(Gen.Int[2, 30], Gen.Int[2, 30], Gen.Int[1, 5]), 30, size =>
    {
        int[] rows = [.. Enumerable.Range(0, size.Item1).Reverse()], columns = [.. Enumerable.Range(0, size.Item2).Reverse()];
        Matrix<double> half = Random(rows.Length, columns.Length), matrix = half.MapIndexed((i, j, entry) => entry + half[rows[i], columns[j]]);
        Compare(new MirroredMatrix(matrix, rows, columns), matrix, size.Item3);
    });

    static Matrix<double> Random(int rows, int columns) => Matrix<double>.Build.Random(rows, columns, seed: 100 * rows + columns);

    /// <summary>Data stored as [point][variable][lane] is a row-major matrix with one row for each point.</summary>
    static void Compare(ILaneMap map, Matrix<double> expected, int variables)
    {
        using var arena = new Arena();
        Matrix<double> data = Random(expected.ColumnCount, variables * Width);
        var input = (Lanes*)arena.Copy<double>(data.ToRowMajorArray());
        Lanes* output = arena.Allocate<Lanes>((expected.RowCount + 1) * variables);
        map.Apply(input, output, variables, arena.Allocate<Lanes>(expected.RowCount * expected.ColumnCount * variables));

        double[] withUntouchedRow = [.. (expected * data).ToRowMajorArray(), .. new double[variables * Width]];
        Assert.Equal(withUntouchedRow, new Span<double>(output, withUntouchedRow.Length).ToArray(), (a, b) => Math.Abs(a - b) < 1e-12);
    }
}
