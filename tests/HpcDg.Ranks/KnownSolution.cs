using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

/// <summary>
/// A strip in which every two units of x hold a quad and two triangles, dealt among the ranks out of order. Element k has degree
/// k / 3, modulo the number of degrees. Its eta is a Chebyshev polynomial of that degree, and its dye is the sum of its state.
/// </summary>
internal sealed class KnownSolution : ISolution
{
    readonly int degrees;
    readonly double[][] state;

    public KnownSolution(Communicator ranks, int elements = 12, int degrees = 4, double bed = 5)
    {
        (this.degrees, Mesh) = (degrees, Strip(ranks, elements, bed));
        state = [.. Enumerable.Range(0, Mesh.Count).Select(element => new double[Mesh.Shape(element).Nodes(Degree(element)) * Variables])];
    }

    public MeshPart Mesh { get; }

    public IReadOnlyList<string> Fields { get; init; } = ["eta", "u", "dye"];

    public IReadOnlyList<string> Backdrop => ["depth"];

    public int Variables => 2;

    public int Degree(int element) => (int)(Mesh.Number(element) / 3 % degrees);

    public void Export(int element, Span<double> values) => state[element].CopyTo(values);

    public void Import(int element, ReadOnlySpan<double> values) => values.CopyTo(state[element]);

    /// <summary>After n steps, unknown i of element k holds n (k + i / 1024).</summary>
    public void Step()
    {
        for (int element = 0; element < state.Length; element++)
        {
            for (int i = 0; i < state[element].Length; i++) state[element][i] += Mesh.Number(element) + i / 1024.0;
        }
    }

    public Sampler SampleAt(Shape shape, int degree, IReadOnlyList<ReferencePoint> points) => (element, values) =>
    {
        double dye = state[element].Sum();
        for (int k = 0; k < points.Count; k++)
        {
            (double x, double y, double depth) = Mesh.At(element, points[k]);
            double eta = Math.Cos(degree * Math.Acos(0.6 * (x - Mesh.Number(element) / 3 * 2) - 0.5 * y - 0.3));
            ((ReadOnlySpan<double>)[eta, degree == 1 ? double.NaN : -0.0, dye, depth]).CopyTo(values[(4 * k)..]);
        }
    };

    static MeshPart Strip(Communicator ranks, int elements, double bed)
    {
        long[] numbers = [.. Enumerable.Range(0, elements).Where(k => Owner(k) == ranks.Rank).Reverse().Select(k => (long)k)];
        Vertex[] vertices =
            [.. Enumerable.Range(0, 2 * elements + 6).Select(v => new Vertex(v / 2, v % 2 * (1 + v / 2 % 2 * 0.25), bed + v / 2))];
        int[][] corners = [[0, 2, 3, 1], [2, 4, 3, 0], [5, 3, 4, 0]];
        int[] facesBack = [3, 2, 1], facesOn = [1, 1, 2];
        return new(
            elements, ["shore"], numbers, [.. numbers.Select(k => k % 3 == 0 ? Shape.Quad : Shape.Triangle)], vertices,
            [.. Enumerable.Range(0, vertices.Length)],
            [.. numbers.SelectMany(k => corners[k % 3].Select(corner => corner + (int)k / 3 * 4))],
            [.. numbers.SelectMany(k => Enumerable.Range(0, 4).Select(face => Link(k, face)))]);

        int Owner(long k) => (int)(k * 7 / 3 % ranks.Size);

        FaceLink Link(long k, int face) =>
            face == facesBack[k % 3] && k > 0 ? new(k - 1, Owner(k - 1), 0, (byte)facesOn[(k - 1) % 3])
            : face == facesOn[k % 3] && k + 1 < elements ? new(k + 1, Owner(k + 1), 0, (byte)facesBack[(k + 1) % 3])
            : new(-1, 0, 0, 0);
    }
}
