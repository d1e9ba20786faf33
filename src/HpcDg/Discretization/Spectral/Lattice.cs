using HpcDg.Numerics;

namespace HpcDg.Discretization.Spectral;

/// <summary>The product of one rule for each axis of the reference element, with r running fastest.</summary>
internal sealed class Lattice
{
    /// <summary>Enough to outweigh the rounding of a place, and too little to show in a smooth formula.</summary>
    const double Inset = 1.0 / (1L << 43);

    static readonly LineRule Unused = new([-1], [1]);

    readonly LineRule[] axes;

    public Lattice(IEnumerable<LineRule> rules)
    {
        axes = [.. rules];
        Weights = [.. from c in this[2].Weights from b in this[1].Weights from a in this[0].Weights select a * b * c];
    }

    public double[] Weights { get; }

    public int Count => Weights.Length;

    /// <summary>The same points drawn a hair's breadth inwards, so that a formula that jumps at a face is taken on this side of it.</summary>
    public Lattice Inside => new(axes.Select(rule => new LineRule([.. rule.Points.Select(point => point * (1 - Inset))], rule.Weights)));

    /// <summary>An axis that the element lacks has one point, of weight 1.</summary>
    public LineRule this[int axis] => axis < axes.Length ? axes[axis] : Unused;

    public static Lattice Of(LineRule rule, int dimension) => new(Enumerable.Repeat(rule, dimension));

    /// <summary>The rule of one face.</summary>
    public Lattice On(TensorFace face) => new(axes.Select((rule, axis) => axis == face.Axis ? new([face.Sign], [1]) : rule));
}
