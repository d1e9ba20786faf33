using System.Runtime.Intrinsics;
using HpcDg.Discretization.Batches;
using HpcDg.Discretization.Stages;
using HpcDg.Formulas;
using HpcDg.Numerics;
using HpcDg.Physics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Spectral;

/// <summary>One face of a batch, in the lanes in which it lies on one boundary.</summary>
/// <param name="Index">Its place among all patches, and its row in the tally.</param>
/// <param name="Face">The number of the face.</param>
/// <param name="Boundary">The index of the boundary's name.</param>
/// <param name="Mask">All bits are set in those lanes, and none in the others.</param>
/// <param name="FirstRow">Its first row in the table of its boundary's formulas.</param>
internal sealed record BoundaryPatch(int Index, int Face, int Boundary, Lanes Mask, int FirstRow);

/// <summary>The faces of the batches that lie on boundaries, with each boundary's formulas at their nodes.</summary>
internal sealed unsafe class BoundaryPatches
{
    readonly BoundaryPatch[][] ofBatch;
    readonly TabulatedFunction[] functions;
    readonly Field areas, values;
    readonly int faceNodes;

    /// <param name="formulas">For each boundary, formulas of place and t.</param>
    /// <param name="data">For each boundary, what else its formulas know.</param>
    public BoundaryPatches(SpectralSpace space, IReadOnlyList<Expr[]> formulas, int variables, IReadOnlyList<IBoundaryData?>? data = null)
    {
        (TensorElement element, faceNodes) = (space.Element, space.Element.FaceNodes);
        var rows = new int[formulas.Count];
        int count = 0;
        ofBatch = [.. space.Batches.Select(batch => Find(space, batch).Select(found =>
            new BoundaryPatch(count++, found.Face, found.Boundary, found.Mask, (rows[found.Boundary] += faceNodes) - faceNodes)).ToArray())];
        functions = [.. formulas.Select((given, boundary) =>
            new TabulatedFunction(space.Arena, rows[boundary], new(given, [.. SpectralGeometry.PlaceNames, .. data?[boundary]?.Names ?? []], [])))];
        areas = new(space.Arena, count, faceNodes);
        int mostFormulas = formulas.Select(given => given.Length).DefaultIfEmpty().Max();
        values = new(space.Arena, ofBatch.Select(patches => patches.Length).DefaultIfEmpty().Max(), faceNodes * mostFormulas);
        Inflow = new(space.Arena, [.. Enumerable.Repeat(Width, count)], variables, space.Ranks);

        Lattice[] faces = [.. element.Faces.Select(element.Rule.Inside.On)];
        using var room = new Arena();
        Lanes* places = room.Allocate<Lanes>(faceNodes * SpectralGeometry.PlaceNames.Count);
        Frame* frames = room.Allocate<Frame>(faceNodes);
        foreach (ElementBatch batch in space.Batches)
        {
            foreach (BoundaryPatch patch in ofBatch[batch.Index])
            {
                space.Geometry.Places(batch, faces[patch.Face], places);
                if (data?[patch.Boundary] is { } known) Tabulate(patch, known, places);
                else functions[patch.Boundary].Tabulate(patch.FirstRow, faceNodes, places);
                space.Geometry.Frames(batch, faces[patch.Face], frames);
                for (int k = 0; k < faceNodes; k++)
                {
                    Direction section = frames[k].Section(element.Faces[patch.Face].Axis);
                    Areas(patch)[k] = faces[patch.Face].Weights[k] * Sqrt(section.Dot(section));
                }
            }
        }
    }

    /// <summary>With a row for each patch, whose lanes outside the mask must stay zero.</summary>
    public Tally Inflow { get; }

    public void SetTime(double time)
    {
        foreach (TabulatedFunction function in functions) function.SetTime(time);
    }

    public BoundaryPatch[] Of(ElementBatch batch) => ofBatch[batch.Index];

    /// <summary>Evaluates the formulas on a batch's patches, and returns them in the order of their faces.</summary>
    public BoundaryPatch[] Load(ElementBatch batch)
    {
        BoundaryPatch[] patches = ofBatch[batch.Index];
        for (int k = 0; k < patches.Length; k++) functions[patches[k].Boundary].Evaluate(patches[k].FirstRow, faceNodes, null, values.Row(k));
        return patches;
    }

    /// <summary>The formulas on the k-th patch of the batch last loaded, as [node][formula].</summary>
    public Lanes* Values(int k) => values.Row(k);

    /// <summary>The share of the boundary that each node stands for.</summary>
    public Lanes* Areas(BoundaryPatch patch) => areas.Row(patch.Index);

    void Tabulate(BoundaryPatch patch, IBoundaryData data, Lanes* places)
    {
        int names = SpectralGeometry.PlaceNames.Count;
        using var place = new NativeArray<Lanes>(names + data.Names.Count);
        for (int k = 0; k < faceNodes; k++)
        {
            new Span<Lanes>(places + k * names, names).CopyTo(new(place.Start, names));
            BoundaryValues.LookUp(data, place.Start, names);
            functions[patch.Boundary].Tabulate(patch.FirstRow + k, 1, place.Start);
        }
    }

    static IEnumerable<(int Face, int Boundary, Lanes Mask)> Find(SpectralSpace space, ElementBatch batch) =>
        from face in Enumerable.Range(0, space.Element.Faces.Length)
        from lanes in Enumerable.Range(0, batch.Elements.Length).Where(lane => space.Mesh.Across(batch.Elements[lane], face).IsBoundary)
            .GroupBy(lane => space.Mesh.Across(batch.Elements[lane], face).Index)
        select (face, lanes.Key, lanes.Aggregate(Vector512<long>.Zero, (mask, lane) => mask.WithElement(lane, -1)).AsDouble());
}
