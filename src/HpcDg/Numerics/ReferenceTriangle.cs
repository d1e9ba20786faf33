namespace HpcDg.Numerics;

/// <summary>The PKD modes (Giraldo and Warburton 2008, eq. 7), with the recursive nodes of Isaac (2020); r runs fastest.</summary>
internal sealed class ReferenceTriangle(int degree) : ReferenceElement(Shape.Triangle, degree, RecursiveNodes(degree))
{
    readonly (int I, int J)[] indices = Indices(degree);

    public override int DegreeOfMode(int mode) => indices[mode].I + indices[mode].J;

    protected override (double Value, double R, double S) Mode(int mode, ReferencePoint at)
    {
        (int i, int j) = indices[mode];
        double width = (1 - at.S) / 2, a = width > 1e-14 ? (1 + at.R) / width - 1 : -1, scale = Math.ScaleB(Math.Sqrt(2), i);
        double f = Jacobi.Value(i, 0, 0, a), fa = Jacobi.Slope(i, 0, 0, a);
        double g = scale * Jacobi.Value(j, 2 * i + 1, 0, at.S), gs = scale * Jacobi.Slope(j, 2 * i + 1, 0, at.S);
        double power = Math.Pow(width, i), lower = i == 0 ? 0 : Math.Pow(width, i - 1);
        return (f * g * power, fa * g * lower, (fa * (1 + a) - f * i) / 2 * g * lower + f * gs * power);
    }

    static (int I, int J)[] Indices(int degree) =>
        [.. Enumerable.Range(0, degree + 1).SelectMany(j => Enumerable.Range(0, degree + 1 - j).Select(i => (i, j)))];

    /// <summary>Each node is a weighted mean of three Gauss-Lobatto points, one on each face (arXiv:2002.09421).</summary>
    static ReferencePoint[] RecursiveNodes(int degree)
    {
        double[][] lobatto = [.. Enumerable.Range(1, degree + 1).Select(count => LineRule.Lobatto(count).Points)];
        double Share(int index, int of) => (1 + lobatto[of][index]) / 2;

        return [.. Indices(degree).Select(node =>
        {
            int i = node.I, j = node.J, k = degree - i - j;
            double withoutI = Share(j + k, degree), withoutJ = Share(i + k, degree), withoutK = Share(i + j, degree);
            double total = withoutI + withoutJ + withoutK;
            return new ReferencePoint(
                2 * (withoutJ * Share(i, i + k) + withoutK * Share(i, i + j)) / total - 1,
                2 * (withoutI * Share(j, j + k) + withoutK * Share(j, i + j)) / total - 1);
        })];
    }
}
