using HpcDg.Meshes;
using HpcDg.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>
/// Fields in which each element publishes values at the Gauss points of its faces, for the elements across them to read. After the
/// elements' rows come the ghosts of other ranks, and then rows in which the boundaries answer as if they were elements.
/// </summary>
internal sealed unsafe class FaceLinks
{
    readonly DgSpace space;
    readonly Halo halo;
    readonly int[] firstRows, firstFaces;
    readonly int rows;
    readonly Dictionary<SideBatch, int> boundaryRows = [];
    readonly Dictionary<(int From, int To), double[,]> projections = [];
    readonly int* pointSlots, faceSlots;
    readonly Mismatch[][] mismatches;

    /// <summary>Collective.</summary>
    public FaceLinks(DgSpace space)
    {
        (this.space, firstRows, firstFaces) = (space, new int[space.Batches.Length], new int[space.Batches.Length]);
        int faces = 0;
        foreach (Batch batch in space.Batches)
        {
            (firstRows[batch.Index], firstFaces[batch.Index]) = (rows, faces);
            (rows, faces) = (rows + batch.Operator.FacePoints, faces + batch.Operator.Faces);
        }
        pointSlots = space.Arena.Allocate<int>((long)rows * Width);
        faceSlots = space.Arena.Allocate<int>((long)faces * Width);
        halo = new(space.Arena, space.Layout, space.Ranks, rows, Slot);
        rows = halo.Rows;

        Dictionary<Side, int> answers = [];
        foreach (SideBatch set in space.Faces.Sides.Where(set => set.Mortar.Kind.Boundary >= 0))
        {
            for (int lane = 0; lane < set.Count; lane++) answers[set.Side(0, lane)] = rows * Width + lane;
            (boundaryRows[set], rows) = (rows, rows + set.Points);
        }
        mismatches = [.. space.Batches.Select(batch => Join(batch, answers))];
    }

    public Field NewField(int variables) => new(space.Arena, rows, variables);

    public Halo.Exchange NewExchange(int variables) => halo.For(space.Arena, variables);

    /// <summary>A batch's own values, as [face][point][variable].</summary>
    public Lanes* Own(Field field, Batch batch) => field.Row(firstRows[batch.Index]);

    public int BoundaryRow(SideBatch set) => boundaryRows[set];

    public int Slot(Side side, int point)
    {
        Batch batch = space.Layout.BatchOf(side.Element);
        return checked((firstRows[batch.Index] + side.Face * batch.Operator.FaceRule.Count + point) * Width + space.Layout.LaneOf(side.Element));
    }

    /// <summary>The polynomials published across a batch's faces, projected on its own degree, at its own points.</summary>
    public void Across(Field field, Batch batch, Lanes* values)
    {
        field.Gather(pointSlots + (long)firstRows[batch.Index] * Width, batch.Operator.FacePoints, values);
        foreach (Mismatch mismatch in mismatches[batch.Index]) mismatch.Project(field, values);
    }

    /// <summary>For values that are one to a face, and are published at its first point. Writes [face][variable].</summary>
    public void AcrossFaces(Field field, Batch batch, Lanes* values) =>
        field.Gather(faceSlots + (long)firstFaces[batch.Index] * Width, batch.Operator.Faces, values);

    Mismatch[] Join(Batch batch, Dictionary<Side, int> answers)
    {
        List<Mismatch> found = [];
        for (int face = 0, points = batch.Operator.FaceRule.Count; face < batch.Operator.Faces; face++)
        {
            for (int lane = 0; lane < Width; lane++)
            {
                var side = new Side(space.Layout.Element(batch, lane), face);
                bool isBoundary = answers.TryGetValue(side, out int answer);
                (int first, int step, int count) = isBoundary ? (answer, Width, points) : Neighbour(side);
                faceSlots[(long)(firstFaces[batch.Index] + face) * Width + lane] = first;

                // A neighbour runs along the face the other way.
                if (!isBoundary) (first, step) = (first + (count - 1) * step, -step);
                int* slots = pointSlots + (long)(firstRows[batch.Index] + face * points) * Width + lane;
                for (int p = 0; p < points; p++) slots[p * Width] = count == points ? first + p * step : first;
                if (count != points) found.Add(new(face, lane, first, step, Projection(count, points)));
            }
        }
        return [.. found];
    }

    (int FirstSlot, int Step, int Points) Neighbour(Side side)
    {
        FaceLink link = space.Mesh.Across(side.Element, side.Face);
        if (link.Rank == space.Ranks.Rank)
            return (Slot(new(link.Index, link.Face), 0), Width, space.Layout.BatchOf(link.Index).Operator.FaceRule.Count);
        (int degree, int firstSlot) = halo.Across(side);
        return (firstSlot, 1, space.Mesh.Shape(side.Element).FaceNodes(degree));
    }

    double[,] Projection(int from, int to)
    {
        if (projections.TryGetValue((from, to), out double[,]? known)) return known;
        (ReferenceLine theirs, ReferenceLine ours, LineRule finer) = (new(from - 1), new(to - 1), LineRule.Gauss(Math.Max(from, to)));
        Matrix<double> toFiner = theirs.Interpolation(finer.Points) * theirs.Projection(LineRule.Gauss(from));
        return projections[(from, to)] = (ours.Interpolation(LineRule.Gauss(to).Points) * ours.Projection(finer) * toFiner).ToArray();
    }

    /// <summary>A face with another degree across it.</summary>
    readonly record struct Mismatch(int Face, int Lane, int FirstSlot, int Step, double[,] Projection)
    {
        public void Project(Field field, Lanes* values)
        {
            (int points, int theirs, int variables) = (Projection.GetLength(0), Projection.GetLength(1), field.Variables);
            for (int p = 0; p < points; p++)
            {
                for (int v = 0; v < variables; v++)
                {
                    double sum = 0;
                    for (int k = 0; k < theirs; k++) sum += Projection[p, k] * field.At(FirstSlot + k * Step)[v * Width];
                    LaneArithmetic.Lane(values + (Face * points + p) * variables + v, Lane) = sum;
                }
            }
        }
    }
}
