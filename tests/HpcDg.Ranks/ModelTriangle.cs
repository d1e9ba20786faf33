using HpcDg.Algebra;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Ranks;

/// <summary>An orthonormal hierarchical basis on the triangle (0, 0), (1, 0), (0, 1), made from monomials.</summary>
internal sealed class ModelTriangle
{
    static readonly (double R, double S)[] Corners = [(0, 0), (1, 0), (0, 1)];

    readonly (int I, int J)[] powers;
    readonly Matrix<double> orthonormalizer;

    public ModelTriangle(int order)
    {
        powers = [.. Enumerable.Range(0, order + 1).SelectMany(degree => Enumerable.Range(0, degree + 1).Select(j => (degree - j, j)))];
        Unknowns = [.. powers.Select(power => new Unknown(0, power.I + power.J))];
        var gauss = new GaussLegendreRule(0, 1, order + 2);
        (double X, double Weight)[] line = [.. gauss.Abscissas.Zip(gauss.Weights)];
        (double R, double S, double Weight)[] area =
            [.. line.SelectMany(a => line.Select(b => (a.X * (1 - b.X), b.X, a.Weight * b.Weight * (1 - b.X))))];
        orthonormalizer = CreateMatrix.DenseOfRowVectors(area.Select(q => Math.Sqrt(q.Weight) * Monomials(q.R, q.S, 0, 0)))
            .QR().R.Inverse().Transpose();

        Inside = [.. area.Select(q => At(q.R, q.S, q.Weight))];
        Sides = [.. Corners.Select((a, side) => line.Select(q =>
            At(double.Lerp(a.R, Corners[(side + 1) % 3].R, q.X), double.Lerp(a.S, Corners[(side + 1) % 3].S, q.X), q.Weight)).ToArray())];
        Hats = [.. new Func<Sample, double>[] { q => 1 - q.R - q.S, q => q.R, q => q.S }
            .SelectMany(hat => powers.Select((_, mode) => Inside.Sum(q => q.Weight * hat(q) * q.Values[mode])))];
    }

    public Unknown[] Unknowns { get; }

    public double[] Hats { get; }

    public Sample[] Inside { get; }

    /// <summary>Side k runs from corner k to the next.</summary>
    public Sample[][] Sides { get; }

    Sample At(double r, double s, double weight) => new(r, s, weight, Modes(r, s, 0, 0), Modes(r, s, 1, 0), Modes(r, s, 0, 1));

    double[] Modes(double r, double s, int dr, int ds) => [.. orthonormalizer * Monomials(r, s, dr, ds)];

    Vector<double> Monomials(double r, double s, int dr, int ds) =>
        CreateVector.DenseOfEnumerable(powers.Select(power => Power(r, power.I, dr) * Power(s, power.J, ds)));

    static double Power(double x, int n, int derivative) =>
        derivative == 0 ? Math.Pow(x - 0.3, n) : n == 0 ? 0 : n * Math.Pow(x - 0.3, n - 1);

    internal sealed record Sample(double R, double S, double Weight, double[] Values, double[] Dr, double[] Ds);
}
