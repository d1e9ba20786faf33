using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace HpcDg.Discretization.Elements;

/// <summary>DG along one axis, with as many points as nodes: all of an interval, or one line of a quad.</summary>
internal sealed class LineMatrices
{
    readonly ReferenceLine line;

    public LineMatrices(ReferenceLine line, LineRule rule, Form form)
    {
        this.line = line;
        ToPoints = line.Interpolation(rule.Points);
        ToNodes = ToPoints.Inverse();

        Matrix<double> derivative = line.Derivative(line.Nodes.Points), ends = line.Interpolation([-1, 1]);
        Divergence = (form == Form.Weak ? line.InverseMass * derivative.Transpose() * line.Mass : -derivative) * ToNodes;
        Lift = -line.InverseMass * ends.Transpose();
        OwnFlux = Matrix<double>.Build.DiagonalOfDiagonalArray([-1, 1]) * ends * ToNodes;
    }

    public Matrix<double> ToPoints { get; }

    public Matrix<double> ToNodes { get; }

    /// <summary>From the flux at the points to rates of change at the nodes.</summary>
    public Matrix<double> Divergence { get; }

    /// <summary>From the fluxes out through the two ends to rates of change at the nodes.</summary>
    public Matrix<double> Lift { get; }

    /// <summary>From the flux at the points to its outward values at the two ends.</summary>
    public Matrix<double> OwnFlux { get; }

    public double Stiffness => line.Nodes.Count * (line.Nodes.Count + 1) / 2.0;

    public Matrix<double> ModalScaling(Func<int, double> factor) =>
        line.FromModes * Matrix<double>.Build.Diagonal(line.Nodes.Count, line.Nodes.Count, factor) * line.ToModes;
}
