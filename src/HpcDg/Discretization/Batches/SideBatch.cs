using HpcDg.Discretization.Elements;
using HpcDg.Numerics;

namespace HpcDg.Discretization.Batches;

/// <summary>What the sides of one <see cref="SideBatch"/> have in common.</summary>
/// <param name="Degree">The degree of their elements.</param>
/// <param name="OuterDegree">The degree of the elements across them; on a boundary, their own.</param>
/// <param name="Boundary">The index of their boundary, or -1.</param>
/// <param name="IsShared">Whether another rank owns the elements across them.</param>
internal readonly record struct SideKind(int Degree, int OuterDegree, int Boundary, bool IsShared);

/// <summary>
/// How a side meets what is across it. Between unequal degrees, both elements evaluate the flux at the Gauss points of the
/// higher, and each takes its L2 projection: what leaves one enters the other (Kopriva 1996).
/// </summary>
internal sealed class Mortar
{
    public Mortar(SideKind kind, ElementOperator op)
    {
        (ReferenceLine own, ReferenceLine other) = (op.Element.Line, ReferenceElement.Of(op.Shape, kind.OuterDegree).Line);
        (Kind, InnerNodes, OuterNodes) = (kind, own.Nodes.Count, other.Nodes.Count);
        Rule = kind.Boundary >= 0 ? op.FaceRule : LineRule.Gauss(Math.Max(InnerNodes, OuterNodes));
        (Inner, Outer) = (new(own.Interpolation(Rule.Points)), new(other.Interpolation(Rule.Points)));
        ToOwnPoints = new(own.Interpolation(op.FaceRule.Points) * own.Projection(Rule));
    }

    public SideKind Kind { get; }

    /// <summary>The nodes on the side's own face.</summary>
    public int InnerNodes { get; }

    public int OuterNodes { get; }

    public LineRule Rule { get; }

    public LaneMatrix Inner { get; }

    public LaneMatrix Outer { get; }

    public LaneMatrix ToOwnPoints { get; }
}

/// <summary>Up to eight faces that need more than a neighbour's nodes: on one boundary, or between two unequal degrees.</summary>
internal sealed unsafe class SideBatch(Mortar mortar, Side[] sides, long firstPoint, int firstFluxRow, FaceGeometry* geometry, int* innerSlots, int* outerSlots)
    : FaceSet(1, mortar.Rule, firstPoint, geometry)
{
    public Mortar Mortar => mortar;

    public int Count => sides.Length;

    /// <summary>Where its fluxes wait for their elements.</summary>
    public int FirstFluxRow => firstFluxRow;

    public override Side Side(int face, int lane) => sides[Math.Min(lane, sides.Length - 1)];

    public override void Trace(Field field, Lanes* inner, Lanes* outer, Lanes* scratch)
    {
        field.Gather(innerSlots, mortar.InnerNodes, scratch);
        mortar.Inner.Apply(scratch, inner, field.Variables);
        field.Gather(outerSlots, mortar.OuterNodes, scratch);
        mortar.Outer.Apply(scratch, outer, field.Variables);
    }
}
