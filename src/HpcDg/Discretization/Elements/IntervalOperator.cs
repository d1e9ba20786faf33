using HpcDg.Numerics;

namespace HpcDg.Discretization.Elements;

/// <summary>One line. Nothing varies with s, so the s flux is never read.</summary>
internal sealed class IntervalOperator : SimplexOperator
{
    readonly LineMatrices line;

    public IntervalOperator(ReferenceElement element, Integration integration, Form form)
        : base(element, integration, Cubature.Along(LineRuleOf(element.Nodes.Length, integration)))
    {
        line = new(new ReferenceLine(Degree), LineRuleOf(element.Nodes.Length, integration), form);
        (Interpolation, Projection) = (new LaneMatrix(line.ToPoints), new LaneMatrix(line.ToNodes));

        // As on any shape, a face flux carries half of its face's length.
        Plain = new(
            line.Divergence.Append(line.ToNodes).Append(2 * line.Lift),
            [new(Enumerable.Range(0, Nodes), [.. Enumerable.Range(0, Points), .. Enumerable.Range(2 * Points, Points + FacePoints)])]);
        if (form == Form.Strong) OwnFluxes = new(line.OwnFlux / 2);
    }

    public override double Stiffness => line.Stiffness;

    public override ILaneMap Interpolation { get; }

    public override ILaneMap Projection { get; }

    public override ILaneMap ModalScaling(Func<int, double> factor) => new LaneMatrix(line.ModalScaling(factor));
}
