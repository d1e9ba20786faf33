using System.Runtime.Intrinsics;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.SemiLagrangian;

/// <summary>A Gauss basis at eight places of one element, one in each lane.</summary>
internal sealed class Stencil
{
    readonly Lanes[] alongR = new Lanes[ReferenceElement.HighestDegree + 1], alongS = new Lanes[ReferenceElement.HighestDegree + 1];
    int columns, rows;

    public void Set(GaussBasis basis, Lanes r, Lanes s)
    {
        (columns, rows) = (basis.Columns, basis.Rows);
        basis.Along(r, alongR);
        if (rows > 1) basis.Along(s, alongS);
        else alongS[0] = Lanes.One;
    }

    /// <summary>The share of a point in the value at the first lane's place.</summary>
    public double Share(int column, int row) => alongR[column].ToScalar() * alongS[row].ToScalar();

    public Lanes Interpolate(ReadOnlySpan<double> values)
    {
        Lanes sum = default;
        for (int j = 0, point = 0; j < rows; j++)
        {
            Lanes row = default;
            for (int i = 0; i < columns; i++) row = Fma(alongR[i], All(values[point++]), row);
            sum = Fma(alongS[j], row, sum);
        }
        return sum;
    }

    /// <summary>Adds values times each basis function: the transpose of <see cref="Interpolate"/>.</summary>
    public void Spread(Lanes values, Span<Lanes> moments)
    {
        for (int j = 0, point = 0; j < rows; j++)
        {
            Lanes row = alongS[j] * values;
            for (int i = 0; i < columns; i++, point++) moments[point] = Fma(alongR[i], row, moments[point]);
        }
    }
}
