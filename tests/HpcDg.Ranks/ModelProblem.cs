using HpcDg.Algebra;
using HpcDg.Parallel;
using Sample = HpcDg.Ranks.ModelTriangle.Sample;

namespace HpcDg.Ranks;

/// <summary>
/// A backward Euler step of advection and diffusion by upwind, interior penalty DG, in a channel of 100 x 100 over a bump, periodic in x.
/// The mesh is a shaken grid of 2 n^2 triangles. The flow is "none", "channel", or the closed cells of "gyres".
/// </summary>
internal sealed class ModelProblem(int n, int order, string flow, double diffusivity, double dt)
{
    readonly ModelTriangle basis = new(order);

    /// <summary>Whether the value on the walls is 0, rather than the flux.</summary>
    public bool HeldWalls { get; init; }

    /// <summary>Collective.</summary>
    public (BlockMatrix Matrix, double[] RightHandSide) Assemble(Communicator ranks)
    {
        int[] mine = [.. Enumerable.Range(0, 2 * n * n).Where(element => Owner(element) == ranks.Rank)];
        var matrix = new BlockMatrix(ranks, [.. mine.Select(element => new BlockRow(element, basis.Unknowns,
            [.. Enumerable.Range(0, 3).Select(side => Across(element, side)).Where(other => other >= 0)
                .Select(other => new BlockId(other, Owner(other)))])
        {
            Vertices = [.. Corners(element).Select(corner => (long)corner.J * n + corner.I % n)],
            Hats = basis.Hats,
        })]);

        var b = new double[matrix.Length];
        foreach ((int row, int element) in mine.Index())
        {
            AddInside(element, matrix.Block(row, element), b.AsSpan(matrix.Start(row)));
            for (int side = 0; side < 3; side++) AddSide(element, side, matrix, row);
        }
        return (matrix, b);

        int Owner(int element) => ranks.Size % 2 == 1
            ? element / 2 % n * ranks.Size / n
            : element / 2 % n * (ranks.Size / 2) / n * 2 + element / 2 / n * 2 / n;
    }

    void AddInside(int element, Block block, Span<double> b)
    {
        var map = new Map([.. Corners(element).Select(Vertex)]);
        foreach (Sample q in basis.Inside)
        {
            (double x, double y) = map.At(q);
            (double u, double v) = Velocity(x, y);
            double[] dx = map.Slopes(q, 1, 0), dy = map.Slopes(q, 0, 1);
            double weight = q.Weight * map.Jacobian, load = Math.Exp(-(Math.Pow(x - 30, 2) + Math.Pow(y - 60, 2)) / 100);
            for (int j = 0; j < dx.Length; j++)
            {
                b[j] += weight * load * q.Values[j];
                for (int i = 0; i < dx.Length; i++)
                {
                    double carried = (q.Values[i] / dt - u * dx[i] - v * dy[i]) * q.Values[j];
                    block[i, j] += weight * (carried + diffusivity * (dx[i] * dx[j] + dy[i] * dy[j]));
                }
            }
        }
    }

    void AddSide(int element, int side, BlockMatrix matrix, int row)
    {
        int other = Across(element, side);
        if (other < 0 && !HeldWalls) return;
        Map map = new([.. Corners(element).Select(Vertex)]), otherMap = other < 0 ? map : new([.. Corners(other).Select(Vertex)]);
        double nx = map.Corners[(side + 1) % 3].Y - map.Corners[side].Y, ny = map.Corners[side].X - map.Corners[(side + 1) % 3].X;
        double penalty = diffusivity * (order + 1) * (order + 2) * (nx * nx + ny * ny) / Math.Min(map.Jacobian, otherMap.Jacobian);
        double mean = (other < 0 ? 1 : 0.5) * diffusivity;
        foreach ((int k, Sample q) in basis.Sides[side].Index())
        {
            (double x, double y) = map.At(q);
            (double u, double v) = Velocity(x, y);
            double[] slopes = map.Slopes(q, nx, ny);
            double outflow = u * nx + v * ny;
            Add(matrix.Block(row, element), q, slopes, 1, Math.Max(outflow, 0));
            if (other < 0) continue;
            Sample facing = basis.Sides[side][^(k + 1)];
            Add(matrix.Block(row, other), facing, otherMap.Slopes(facing, nx, ny), -1, Math.Min(outflow, 0));

            void Add(Block block, Sample trial, double[] trialSlopes, double jump, double carried)
            {
                for (int j = 0; j < slopes.Length; j++)
                {
                    double flux = (carried + jump * penalty) * trial.Values[j] - mean * trialSlopes[j];
                    for (int i = 0; i < slopes.Length; i++)
                        block[i, j] += q.Weight * (q.Values[i] * flux - mean * slopes[i] * jump * trial.Values[j]);
                }
            }
        }
    }

    /// <summary>The upper triangle of a cell is the lower one turned about, so neighbours meet on sides of the same number.</summary>
    (int I, int J)[] Corners(int element)
    {
        (int j, int i) = Math.DivRem(element / 2, n);
        return element % 2 == 0 ? [(i, j), (i + 1, j), (i, j + 1)] : [(i + 1, j + 1), (i, j + 1), (i + 1, j)];
    }

    int Across(int element, int side)
    {
        (int j, int i) = Math.DivRem(element / 2, n);
        int step = element % 2 == 0 ? -1 : 1;
        (i, j) = (side == 2 ? (i + step + n) % n : i, side == 0 ? j + step : j);
        return j < 0 || j == n ? -1 : 2 * (j * n + i) + 1 - element % 2;
    }

    (double X, double Y) Vertex((int I, int J) corner)
    {
        double shake = corner.J == 0 || corner.J == n ? 0 : 0.2, seed = corner.I % n * 12.9898 + corner.J * 78.233;
        double x = 100 * (corner.I + shake * Math.Sin(437 * seed)) / n;
        return (x, double.Lerp(Bed(x), 100, (corner.J + shake * Math.Sin(911 * seed)) / n));
    }

    static double Bed(double x) => 40 * Math.Pow(Math.Sin(Math.PI * x / 100), 8);

    (double U, double V) Velocity(double x, double y) =>
        ((Stream(x, y + 1e-4) - Stream(x, y - 1e-4)) / 2e-4, (Stream(x - 1e-4, y) - Stream(x + 1e-4, y)) / 2e-4);

    double Stream(double x, double y)
    {
        double height = (y - Bed(x)) / (100 - Bed(x));
        return flow switch { "channel" => 150 * height, "gyres" => 40 * Math.Sin(Math.PI * height) * Math.Sin(Math.PI * x / 50), _ => 0 };
    }

    sealed record Map((double X, double Y)[] Corners)
    {
        readonly double xr = Corners[1].X - Corners[0].X, xs = Corners[2].X - Corners[0].X;
        readonly double yr = Corners[1].Y - Corners[0].Y, ys = Corners[2].Y - Corners[0].Y;

        public double Jacobian => xr * ys - xs * yr;

        public (double X, double Y) At(Sample q) => (Corners[0].X + xr * q.R + xs * q.S, Corners[0].Y + yr * q.R + ys * q.S);

        /// <summary>The derivative of each mode along a vector.</summary>
        public double[] Slopes(Sample q, double x, double y)
        {
            var slopes = new double[q.Dr.Length];
            for (int i = 0; i < slopes.Length; i++) slopes[i] = (q.Dr[i] * (ys * x - xs * y) + q.Ds[i] * (xr * y - yr * x)) / Jacobian;
            return slopes;
        }
    }
}
