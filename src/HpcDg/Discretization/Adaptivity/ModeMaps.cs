using HpcDg.Discretization.Elements;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Adaptivity;

/// <summary>Between the nodes of one shape and degree and its orthonormal modes.</summary>
internal sealed unsafe class ModeMaps
{
    readonly int[] degrees;

    /// <summary>One over the measure of the reference element.</summary>
    readonly double density;

    ModeMaps(ReferenceElement element)
    {
        ILaneMap Map(Matrix<double> onLine, Func<Matrix<double>> whole) =>
            element.Shape == Shape.Quad ? new TensorMatrix(onLine, onLine) : new LaneMatrix(whole());

        (ToModes, FromModes) = (Map(element.Line.ToModes, () => element.ToModes), Map(element.Line.FromModes, () => element.FromModes));
        degrees = [.. Enumerable.Range(0, element.Nodes.Length).Select(element.DegreeOfMode)];
        ByDegree = [.. Enumerable.Range(0, degrees.Length).OrderBy(mode => degrees[mode])];
        (Degree, density) = (element.Degree, element.Shape == Shape.Quad ? 0.25 : 0.5);
    }

    public int Degree { get; }

    public ILaneMap ToModes { get; }

    public ILaneMap FromModes { get; }

    /// <summary>The modes from the lowest degree up. The list of a lower degree names the same polynomials as the start of this one.</summary>
    public int[] ByDegree { get; }

    public static ModeMaps Of(ElementOperator op) => op.Derived(nameof(ModeMaps), static op => new ModeMaps(op.Element));

    /// <summary>Writes, for each degree from 0, the mean square of one variable's modes of that degree.</summary>
    public void Energies(Lanes* modes, int stride, Lanes* energies)
    {
        new Span<Lanes>(energies, Degree + 1).Clear();
        for (int mode = 0; mode < degrees.Length; mode++, modes += stride) energies[degrees[mode]] = Fma(density * *modes, *modes, energies[degrees[mode]]);
    }
}
