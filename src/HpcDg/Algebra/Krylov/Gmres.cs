using HpcDg.Algebra.Matrices;
using HpcDg.Algebra.Preconditioners;
using HpcDg.Parallel;
using static HpcDg.Algebra.Matrices.Vectors;

namespace HpcDg.Algebra.Krylov;

/// <summary>GMRES(m) (Saad and Schultz 1986, SIAM J. Sci. Stat. Comput. 7, 856), with classical Gram-Schmidt for few reductions.</summary>
internal sealed class Gmres(DistributedMatrix matrix, int restart) : KrylovMethod(matrix)
{
    // Gram-Schmidt is repeated when it leaves less than this of a vector.
    const double Cancellation = 1e-3;

    // Vectors are made when first needed, since most solves use few of them.
    readonly double[]?[] basis = new double[restart + 1][];
    readonly double[][] triangle = [.. Enumerable.Range(0, restart).Select(column => new double[column + 2])];
    readonly (double Cos, double Sin)[] rotations = new (double, double)[restart];
    readonly double[] rotated = new double[restart + 1], products = new double[restart + 1];

    public override void Cycle(IPreconditioner preconditioner, double[] r, double[] x, Progress progress)
    {
        basis[0] = r;
        rotated[0] = 1;
        int size = 0;
        for (bool continues = true; continues && size < restart; size++)
        {
            preconditioner.Apply(basis[size], x);
            Matrix.Multiply(x, basis[size + 1] ??= new double[r.Length]);
            Orthonormalize(size + 1, triangle[size]);
            Rotate(size);
            continues = progress.Continues(Math.Abs(rotated[size + 1]));
            if (!CanDivideBy(triangle[size][size])) break;
        }

        double[] sum = basis[Math.Max(size, 1)]!;
        Array.Clear(sum);
        for (int j = size - 1; j >= 0; j--)
        {
            double weight = rotated[j] / triangle[j][j];
            AddScaled(-weight, triangle[j].AsSpan(0, j), rotated);
            AddScaled(weight, basis[j], sum);
        }
        preconditioner.Apply(sum, x);
    }

    void Orthonormalize(int last, double[] column)
    {
        double[] vector = basis[last]!;
        Array.Clear(column);
        for (int pass = 0; pass < 2; pass++)
        {
            for (int j = 0; j <= last; j++) products[j] = LocalDot(basis[j], vector);
            Ranks.Reduce(products.AsSpan(0, last + 1), Reduction.Sum);
            for (int j = 0; j < last; j++)
            {
                AddScaled(-products[j], basis[j], vector);
                column[j] += products[j];
            }
            column[last] = Ranks.Norm(vector);
            if (column[last] > Cancellation * Math.Sqrt(products[last])) break;
        }
        if (CanDivideBy(column[last])) Scale(1 / column[last], vector);
    }

    /// <summary>Turns a new column of the Hessenberg matrix into one of a triangle, and the right-hand side with it.</summary>
    void Rotate(int j)
    {
        double[] column = triangle[j];
        for (int i = 0; i < j; i++)
        {
            (double c, double s) = rotations[i];
            (column[i], column[i + 1]) = (c * column[i] + s * column[i + 1], c * column[i + 1] - s * column[i]);
        }

        double length = double.Hypot(column[j], column[j + 1]);
        (double cos, double sin) = rotations[j] = CanDivideBy(length) ? (column[j] / length, column[j + 1] / length) : (0, 1);
        column[j] = length;
        (rotated[j], rotated[j + 1]) = (cos * rotated[j], -sin * rotated[j]);
    }
}
