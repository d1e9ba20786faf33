namespace HpcDg.Meshes;

internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    /// <summary>The longer side.</summary>
    public double Size => Math.Max(Right - Left, Top - Bottom);

    /// <summary>The largest coordinate, whatever its sign.</summary>
    public double Reach => Math.Max(Math.Max(-Left, Right), Math.Max(-Bottom, Top));

    public bool FitsDegrees => Reach <= 360 && Bottom >= -90 && Top <= 90;

    public static Box Around(params ReadOnlySpan<Vertex> points)
    {
        double left = double.PositiveInfinity, bottom = left, right = -left, top = right;
        foreach (Vertex point in points)
        {
            (left, right) = (double.MinNative(left, point.X), double.MaxNative(right, point.X));
            (bottom, top) = (double.MinNative(bottom, point.Y), double.MaxNative(top, point.Y));
        }
        return new(left, bottom, right, top);
    }

    public Box Widened(double by) => new(Left - by, Bottom - by, Right + by, Top + by);

    public bool Meets(in Box other) => other.Left <= Right && other.Right >= Left && other.Bottom <= Top && other.Top >= Bottom;
}
