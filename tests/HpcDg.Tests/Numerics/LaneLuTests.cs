using CsCheck;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using HpcDg.Tests.Support;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Tests.Numerics;

public unsafe class LaneLuTests
{
    /// <summary>The diagonals are zero, so every lane must find pivots of its own.</summary>
    [Fact]
    public void Each_lane_solves_its_own_system() => Seeded.Check(
        Gen.Select(Gen.Int[2, 20], Gen.Int), 30, sample =>
        {
            (int size, Random random) = (sample.Item1, new(sample.Item2));
            using var arena = new Arena();
            var factors = new LaneLu(arena.Allocate<Lanes>(LaneLu.Room(size)), size);
            Lanes* x = arena.Allocate<Lanes>(size);
            Matrix<double>[] matrices = [.. Enumerable.Range(0, Width).Select(_ =>
                Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 0 : random.NextDouble() - 0.5))];
            for (int lane = 0; lane < Width; lane++)
            {
                foreach ((int i, int j, double value) in matrices[lane].EnumerateIndexed()) Lane(factors.Column(j) + i, lane) = value;
                for (int i = 0; i < size; i++) Lane(x + i, lane) = i + lane;
            }
            factors.Factorise();
            factors.Solve(x);
            for (int lane = 0; lane < Width; lane++)
            {
                Vector<double> solution = Vector<double>.Build.Dense(size, i => Lane(x + i, lane));
                Assert.InRange(
                    (matrices[lane] * solution - Vector<double>.Build.Dense(size, i => i + lane)).L2Norm(), 0, 1e-12 * solution.L2Norm());
            }
        });
}
