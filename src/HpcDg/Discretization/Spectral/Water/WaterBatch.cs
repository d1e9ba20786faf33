using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Numerics;
using HpcDg.Physics.Water;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral.Water;

/// <summary>A node's weight times the Jacobian times the gradient of one reference coordinate.</summary>
internal readonly record struct Section(Lanes X, Lanes Y)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(Lanes x, Lanes y) => Fma(X, x, Y * y);
}

/// <summary>The water at the nodes of the current batch, and the geometry there.</summary>
internal sealed unsafe class WaterBatch
{
    readonly SpectralSpace space;
    readonly Field depths, sections;

    public WaterBatch(SpectralSpace space, Field bed)
    {
        (this.space, int nodes, int dimension) = (space, space.Element.Nodes, space.Element.Dimension);
        (depths, sections) = (space.NewTable(1), space.NewTable(2 * dimension));
        Eta = space.NewBlock(1);
        Column = space.NewBlock(1);
        Velocity = space.NewBlock(2);

        using var frames = new NativeArray<Frame>(nodes);
        foreach (ElementBatch batch in space.Batches)
        {
            space.Gather(batch, bed, 0, depths.Row(batch.FirstRow));
            space.Geometry.Frames(batch, space.Element.Rule, frames.Start);
            for (int i = 0; i < dimension * nodes; i++)
            {
                (Direction section, double weight) = (frames.Start[i % nodes].Section(i / nodes), space.Element.Rule.Weights[i % nodes]);
                ((Section*)sections.Row(batch.FirstRow))[i] = new(weight * section.X, weight * section.Y);
            }
        }
    }

    public Lanes* Eta { get; }

    /// <summary>H, the height of the water that moves.</summary>
    public Lanes* Column { get; }

    /// <summary>As [u, v][node].</summary>
    public Lanes* Velocity { get; }

    public Lanes* Depth { get; private set; }

    /// <summary>As [axis][node].</summary>
    public Section* Sections { get; private set; }

    /// <summary>Makes a batch the current one.</summary>
    public void Load<TWater>(TWater water, ElementBatch batch, Field state) where TWater : struct, IWaterEquations
    {
        (int nodes, int width) = (space.Element.Nodes, sections.Variables);
        Lanes* eta = Eta, column = Column, u = Velocity, v = u + nodes, depth = Depth = depths.Row(batch.FirstRow);
        Sections = (Section*)sections.Row(batch.FirstRow);
        space.Gather(batch, state, 0, eta);
        space.Gather(batch, state, 1, u);
        space.Gather(batch, state, 2, v);
        for (nint n = 0; n < nodes; n++)
        {
            PrefetchAfter(depth + n, distance: 2 * nodes);
            PrefetchAfter((Lanes*)Sections + n * width, width, distance: width * nodes);
            Lanes inverse = Lanes.One / (column[n] = water.Column(eta[n], depth[n]));
            (u[n], v[n]) = (u[n] * inverse, v[n] * inverse);
        }
    }

    /// <summary>Out of a face, at one of its nodes.</summary>
    public Normal NormalAt(TensorFace face, int node)
    {
        Section section = Sections[face.Axis * space.Element.Nodes + node];
        Lanes scale = All(face.Sign) / Sqrt(section.Dot(section.X, section.Y));
        return new(scale * section.X, scale * section.Y);
    }
}
