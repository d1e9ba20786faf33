using System.Runtime.CompilerServices;
using HpcDg.Discretization.Batches;
using HpcDg.Meshes;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.FiniteVolumes;

/// <summary>A vector of the plane in each lane.</summary>
internal readonly record struct Arrow(Lanes X, Lanes Y)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Dot(in Arrow other) => Fma(X, other.X, Y * other.Y);
}

/// <summary>
/// What a cell needs for its gradient: the way from its centroid to the middle of each face, and the least-squares weight of the
/// difference across it. Distances are measured in the cell's own shape, so that a stretched cell fares as a regular one does.
/// </summary>
internal sealed unsafe class CellStencils
{
    /// <summary>Neighbours lie on one line if the determinant of their spread is below this share of the square of its trace.</summary>
    const double Collinear = 0.01;

    readonly DgSpace space;
    readonly FaceLinks links;
    readonly Neighbours neighbours;
    readonly Field offsets, weights;

    /// <summary>Collective.</summary>
    public CellStencils(DgSpace space, FaceLinks links, Neighbours neighbours)
    {
        (this.space, this.links, this.neighbours, offsets, weights) = (space, links, neighbours, links.NewField(2), neighbours.NewFaceField(2));
        Counts = neighbours.NewField(1);
        foreach (Batch batch in space.Batches) Locate(batch);
        links.NewExchange(2).Complete(offsets);
        neighbours.NewExchange(1).Complete(Counts);
        foreach (Batch batch in space.Batches) Weigh(batch);
    }

    /// <summary>How many neighbours each cell has.</summary>
    public Field Counts { get; }

    public Arrow* Offsets(Batch batch) => (Arrow*)links.Own(offsets, batch);

    public Arrow* Weights(Batch batch) => (Arrow*)weights.Row(neighbours.FirstFace(batch));

    /// <summary>Writes the way to the centroid across each face, which is none on a boundary. By the face, it holds for periodic sides too.</summary>
    void Steps(Batch batch, Arrow* steps)
    {
        links.Across(offsets, batch, (Lanes*)steps);
        for (int face = 0; face < batch.Operator.Faces; face++)
        {
            (Arrow own, Lanes inside) = (Offsets(batch)[face], Lanes.One - neighbours.OnBoundary(batch)[face]);
            steps[face] = new(inside * (own.X - steps[face].X), inside * (own.Y - steps[face].Y));
        }
    }

    void Locate(Batch batch)
    {
        for (int face = 0; face < batch.Operator.Faces; face++) *Counts.Row(batch.Index) += Lanes.One - neighbours.OnBoundary(batch)[face];
        for (int lane = 0; lane < Width; lane++)
        {
            int element = space.Layout.Element(batch, lane);
            Vertex centroid = Geometry.Centroid(space.Mesh, element);
            for (int face = 0; face < batch.Operator.Faces; face++)
            {
                Vertex middle = space.Mesh.At(element, batch.Operator.Shape.OnFace(face, 0));
                Lanes* offset = (Lanes*)(Offsets(batch) + face);
                (Lane(offset, lane), Lane(offset + 1, lane)) = (middle.X - centroid.X, middle.Y - centroid.Y);
            }
        }
    }

    void Weigh(Batch batch)
    {
        Arrow* steps = stackalloc Arrow[ShapeGeometry.MostCorners];
        Steps(batch, steps);
        Moments shape = default, spread = default;
        for (int face = 0; face < batch.Operator.Faces; face++) shape = shape.Add(Lanes.One, Offsets(batch)[face]);
        if (batch.Operator.Shape == Shape.Interval) shape = shape with { Yy = shape.Xx };

        Lanes Closeness(int face) => IfPositive(neighbours.OnBoundary(batch)[face], Lanes.Zero, Lanes.One / shape.Square(steps[face]));
        Lanes count = *Counts.Row(batch.Index);
        for (int face = 0; face < batch.Operator.Faces; face++) spread = spread.Add(Closeness(face), steps[face]);

        // Along a line of neighbours the slope is still known, and the rest of the gradient is taken as zero.
        Lanes spans = spread.Determinant - Collinear * count * count * shape.Determinant, each = Lanes.One / Max(count, Lanes.One);
        for (int face = 0; face < batch.Operator.Faces; face++)
        {
            (Arrow whole, Arrow along, Lanes weight) = (spread.Solve(steps[face]), shape.Solve(steps[face]), Closeness(face));
            Weights(batch)[face] = new(weight * IfPositive(spans, whole.X, each * along.X), weight * IfPositive(spans, whole.Y, each * along.Y));
        }
        if (batch.Operator.Shape == Shape.Triangle) WeighChannels(batch, steps);
    }

    /// <summary>In a channel one triangle wide, a slope across would grow by itself. The difference of the two neighbours gives that along.</summary>
    void WeighChannels(Batch batch, Arrow* steps)
    {
        Lanes* theirs = stackalloc Lanes[3], signs = stackalloc Lanes[3], onBoundary = neighbours.OnBoundary(batch);
        neighbours.Across(Counts, batch, theirs);
        Lanes own = *Counts.Row(batch.Index), inChannel = Min(own - Lanes.One, All(3) - Max(own, Max(theirs[0], Max(theirs[1], theirs[2]))));
        Arrow line = default;
        for (int face = 0; face < 3; face++)
        {
            signs[face] = onBoundary[(face + 1) % 3] - onBoundary[(face + 2) % 3];
            line = new(line.X + signs[face] * steps[face].X, line.Y + signs[face] * steps[face].Y);
        }
        inChannel = Min(inChannel, line.Dot(line));
        for (int face = 0; face < 3; face++)
        {
            (Arrow usual, Lanes weight) = (Weights(batch)[face], signs[face] / line.Dot(line));
            Weights(batch)[face] = new(IfPositive(inChannel, weight * line.X, usual.X), IfPositive(inChannel, weight * line.Y, usual.Y));
        }
    }

    /// <summary>A weighted sum of the outer squares of vectors.</summary>
    readonly record struct Moments(Lanes Xx, Lanes Xy, Lanes Yy)
    {
        public Lanes Determinant => Xx * Yy - Xy * Xy;

        public Moments Add(Lanes weight, Arrow a) => new(Xx + weight * a.X * a.X, Xy + weight * a.X * a.Y, Yy + weight * a.Y * a.Y);

        public Arrow Solve(Arrow a) => new((Yy * a.X - Xy * a.Y) / Determinant, (Xx * a.Y - Xy * a.X) / Determinant);

        /// <summary>The square of a vector's length, in the measure that makes these moments round.</summary>
        public Lanes Square(Arrow a) => a.Dot(Solve(a));
    }
}
