using HpcDg.Meshes;
using HpcDg.Output.Previews;

namespace HpcDg.Cli.Reports.Figures;

/// <summary>The triangles of one slice of a surface, on pixels, from the top row down.</summary>
internal sealed class Raster(Surface surface, int slice, Box box, int width, int height)
{
    /// <summary>NaN off the mesh, and where most of the weight is on points without a value.</summary>
    /// <param name="period">Of an angle, which is interpolated the short way round.</param>
    public double[,] Paint(float[] values, double period = 0)
    {
        var pixels = new double[height, width];
        for (int k = 0; k < pixels.Length; k++) pixels[k / width, k % width] = double.NaN;
        foreach (Piece piece in surface.Pieces.Where(piece => piece.Slice == slice && piece.B != piece.C)) Paint(piece, values, period, pixels);
        return pixels;
    }

    void Paint(Piece piece, float[] values, double period, double[,] pixels)
    {
        (Vertex a, Vertex b, Vertex c) = (Pixel(piece.A), Pixel(piece.B), Pixel(piece.C));
        (Box around, double area) = (Box.Around(a, b, c), Polygon.Turn(a, b, c));
        for (int row = (int)Math.Max(0, Math.Ceiling(around.Bottom)); row <= Math.Min(height - 1, around.Top); row++)
        {
            for (int column = (int)Math.Max(0, Math.Ceiling(around.Left)); column <= Math.Min(width - 1, around.Right); column++)
            {
                var at = new Vertex(column, row, 0);
                (double first, double second) = (Polygon.Turn(at, b, c) / area, Polygon.Turn(a, at, c) / area);
                if (Math.Min(Math.Min(first, second), 1 - first - second) > -1e-9)
                    pixels[row, column] = Blend([values[piece.A], values[piece.B], values[piece.C]], [first, second, 1 - first - second], period);
            }
        }
    }

    static double Blend(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double period)
    {
        (double sum, double weight) = (0, 0);
        for (int k = 0; k < values.Length; k++)
        {
            if (!double.IsFinite(values[k])) continue;
            double turns = period > 0 && weight > 0 ? Math.Round((values[k] - sum / weight) / period) : 0;
            (sum, weight) = (sum + weights[k] * (values[k] - turns * period), weight + weights[k]);
        }
        return weight < 0.5 ? double.NaN : period > 0 ? (sum / weight + period) % period : sum / weight;
    }

    Vertex Pixel(int point) => new(
        (surface.X[point] - box.Left) / (box.Right - box.Left) * width - 0.5, (box.Top - surface.Y[point]) / (box.Top - box.Bottom) * height - 0.5, 0);
}
