using CsCheck;
using HpcDg.Tests.Support;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Tests.Discretization;

/// <summary>The algebra that solvers and step control rely on.</summary>
public class DiffusionOperatorTests
{
    const string Fixed = "transport.species.c.boundary={ left.value = 0, top.value = 0 }";

    static readonly Gen<(CellMix Mix, double Height, string[] Overrides)> Problems =
        from mix in Gen.Enum<CellMix>()
        from height in Gen.OneOfConst(1, 0.3, 0.01)
        from order in Gen.OneOfConst("0", "1", "2", "3", "4", "if(x < 0.3, 3, if(y < 0.2, 0, 1))")
        from form in Gen.OneOfConst("weak", "strong")
        from kappa in Gen.OneOfConst("1", "exp(9 * x)", "if(x < 0.45, 1e-3, 1)", "1.01 + sin(40 * x + 70 * y)")
        select (mix, height, (string[])[$"space={{ order = '{order}', form = '{form}' }}", $"transport.diffusivity={kappa}"]);

    public static TheoryData<string> Schemes => ["ip", "ldg", "cdg"];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void In_a_closed_domain_it_is_symmetric_conserves_and_damps_all_but_the_mean(string scheme) => Seeded.Check(Problems, 14, problem =>
    {
        using var mesh = new SkewedMesh(problem.Mix, 3, problem.Height);
        using var probe = new DiffusionProbe([mesh.Override, .. problem.Overrides, $"space.diffusion={scheme}"]);
        Matrix<double> matrix = probe.Matrix();
        Vector<double> mean = probe.Uniform.Normalize(2);
        double norm = matrix.InfinityNorm();

        Assert.InRange((matrix - matrix.Transpose()).InfinityNorm(), 0, 1e-12 * norm);
        Assert.InRange((mean * matrix).InfinityNorm(), 0, 1e-13 * norm);
        AssertPositiveDefinite(matrix + norm * mean.OuterProduct(mean));
    });

    [Theory]
    [MemberData(nameof(Schemes))]
    public void No_mode_decays_faster_than_the_step_allows_for(string scheme) => Seeded.Check(Problems, 14, problem =>
    {
        using var mesh = new SkewedMesh(problem.Mix, 4, problem.Height);
        using var probe = new DiffusionProbe([mesh.Override, .. problem.Overrides, $"space.diffusion={scheme}", Fixed]);
        Assert.InRange(probe.LargestEigenvalue() / probe.EstimatedRate, 0.05, 1);
    });

    [Theory]
    [MemberData(nameof(Schemes))]
    public void On_a_grid_the_step_wastes_little(string scheme)
    {
        foreach (string shape in (string[])["triangle", "quad"])
        {
            foreach (int order in (int[])[1, 4, 15])
            {
                string grid = $"mesh.grid={{ x = [0, 1], y = [0, 1], cells = [2, 2], periodic = ['x', 'y'], shape = '{shape}' }}";
                using var probe = new DiffusionProbe(grid, $"space={{ order = {order}, diffusion = '{scheme}' }}");
                Assert.InRange(probe.LargestEigenvalue() / probe.EstimatedRate, 0.55, 1);
            }
        }
    }

    [Fact]
    public void The_penalty_suffices_on_thin_triangles_of_the_highest_order()
    {
        using var mesh = new SkewedMesh(CellMix.Triangles, 1, height: 0.02);
        using var probe = new DiffusionProbe(mesh.Override, "space.order=15", Fixed);
        AssertPositiveDefinite(probe.Matrix());
    }

    [Theory]
    [InlineData("ip", true)]
    [InlineData("cdg", true)]
    [InlineData("ldg", false)]
    public void Only_LDG_reaches_beyond_the_face_neighbours(string scheme, bool isCompact)
    {
        using var mesh = new SkewedMesh(CellMix.Triangles, 3);
        using var probe = new DiffusionProbe(mesh.Override, $"space={{ order = 1, diffusion = '{scheme}' }}");
        Matrix<double> matrix = probe.Matrix();
        IEnumerable<int> elements = Enumerable.Range(0, probe.Mesh.Count);
        IEnumerable<double> distant =
            from a in elements
            from b in elements
            where a != b && Enumerable.Range(0, 3).All(face => probe.Mesh.Across(a, face).Element != probe.Mesh.Number(b))
            select matrix.SubMatrix(3 * a, 3, 3 * b, 3).InfinityNorm();
        Assert.Equal(isCompact, distant.Max() == 0);
    }

    static void AssertPositiveDefinite(Matrix<double> matrix) => Assert.Null(Record.Exception(
        () => (matrix + matrix.Transpose() - 1e-12 * matrix.InfinityNorm() * Matrix<double>.Build.DenseIdentity(matrix.RowCount)).Cholesky()));
}
