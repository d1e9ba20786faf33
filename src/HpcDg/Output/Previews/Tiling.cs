using HpcDg.Numerics;

namespace HpcDg.Output.Previews;

/// <summary>An interval, triangle or quad of reference, cut evenly into flat pieces.</summary>
internal sealed class Tiling
{
    /// <param name="n">The parts of each side.</param>
    public Tiling(Shape shape, int n)
    {
        bool isTriangle = shape == Shape.Triangle, isLine = shape == Shape.Interval;
        Points = new ReferencePoint[shape.Nodes(n)];
        for (int j = 0; j <= (isLine ? 0 : n); j++)
        {
            for (int i = 0; i <= Across(j); i++) Points[At(i, j)] = new((2.0 * i - n) / n, isLine ? 0 : (2.0 * j - n) / n);
        }
        Corners = isLine ? [0, n] : isTriangle ? [0, n, At(0, n)] : [0, n, At(n, n), At(0, n)];

        for (int i = 0; isLine && i < n; i++) Pieces.Add(new(i, i + 1, i + 1, Sides(i == 0, false, false)));
        for (int j = 0; !isLine && j < n; j++)
        {
            for (int i = 0; i < Across(j); i++)
            {
                bool isLast = i == Across(j) - 1;
                Pieces.Add(new(At(i, j), At(i + 1, j), At(i, j + 1), Sides(j == 0, isTriangle && isLast, i == 0)));
                if (!(isTriangle && isLast)) Pieces.Add(new(At(i + 1, j), At(i + 1, j + 1), At(i, j + 1), Sides(isLast, j == n - 1, false)));
            }
        }

        int Across(int j) => isTriangle ? n - j : n;

        int At(int i, int j) => j * (n + 1) + i - (isTriangle ? j * (j - 1) / 2 : 0);
    }

    public ReferencePoint[] Points { get; }

    /// <summary>Which of the points they are.</summary>
    public int[] Corners { get; }

    public List<Piece> Pieces { get; } = [];

    static int Sides(bool first, bool second, bool third) => (first ? 1 : 0) | (second ? 2 : 0) | (third ? 4 : 0);
}
