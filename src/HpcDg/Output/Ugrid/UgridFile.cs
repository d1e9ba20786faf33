using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output.Ugrid;

/// <summary>
/// Writes a view as UGRID, which knows only linear cells: an element of degree p is cut into p parts along each edge. The root lays out the
/// file, and then each rank writes its block of every variable straight to its place. Every method is collective.
/// </summary>
internal sealed class UgridFile
{
    readonly IView view;
    readonly ElementBlocks blocks;
    readonly Communicator ranks;
    readonly int? fixedParts;
    readonly int width;
    readonly long firstPoint;
    readonly Dictionary<(Shape, int), Subdivision> subdivisions = [];
    readonly Dictionary<(Shape, int), Sampler> samplers = [];

    public UgridFile(IView view, FieldSettings settings, ElementBlocks blocks, Communicator ranks)
    {
        (this.view, this.blocks, this.ranks, fixedParts, Header) = (view, blocks, ranks, settings.HighestDegree, new(view, settings));
        width = view.Fields.Count + view.Backdrop.Count;
        (firstPoint, Points) = blocks.Tally(element => Cut(element).Points.Length);
    }

    public UgridHeader Header { get; }

    public long Points { get; }

    MeshPart Mesh => view.Mesh;

    /// <summary>A file of one time, under its temporary name.</summary>
    public void Write(string path, double time) => Create(path, [time], room: 1, (_, _) => { });

    /// <summary>Writes a file under its temporary name, or leaves nothing. The view is at the last of the times. Returns where the frames begin.</summary>
    /// <param name="writeEarlier">Is given where the frames begin, and fills in the other times.</param>
    public long[] Create(string path, double[] times, int room, Action<PlacedWriter, long[]> writeEarlier)
    {
        (long firstCell, long cells) = blocks.Tally(element => Cut(element).Cells.Length);
        int corners = Mesh.Dimension == 2 && blocks.Tally(element => Mesh.Shape(element) == Shape.Quad ? 1 : 0).Total == 0 ? 3 : 1 << Mesh.Dimension;
        UgridOffsets offsets = LayOut(path, new(Points, cells, corners), times, room);
        try
        {
            PlacedWriter.Write(Disk.Partial(path), path, ranks, file =>
            {
                WriteMesh(file, offsets, firstCell, corners);
                writeEarlier(file, offsets.Frames);
                WriteFrame(file, offsets.Frames, times.Length - 1);
            });
        }
        catch (RunFailedException)
        {
            if (ranks.IsRoot) Disk.Discard(Disk.Partial(path));
            throw;
        }
        return offsets.Frames;
    }

    /// <summary>Writes the view as the values at one of a file's times.</summary>
    public void WriteFrame(PlacedWriter file, long[] offsets, int frame)
    {
        PlacedWriter.Run[] runs = [.. offsets.Select(offset => file.At(offset, frame * Points + firstPoint))];
        blocks.Collect(element => Cut(element).Points.Length * width, Sample, Take, endSlice: () => { });

        void Take(Span<double> record)
        {
            for (int first = 0; first < record.Length; first += width)
            {
                Span<double> sample = record.Slice(first, width);
                if (StationSet.IsDry(view, sample)) sample[..view.Fields.Count].Fill(double.NaN);
                for (int k = 0; k < runs.Length; k++) runs[k].Add(sample[k]);
            }
        }
    }

    UgridOffsets LayOut(string path, UgridSize size, double[] times, int room)
    {
        var offsets = new UgridOffsets([], 0, [], [], []);
        ranks.Together(() =>
        {
            if (ranks.IsRoot) Hdf5Writer.Write(path, sizeof(double) * room, new SingleRank(), file => offsets = Header.Write(file, size, times, room));
        });
        return new(
            ranks.Broadcast(offsets.Coordinates), ranks.Broadcast([offsets.Corners])[0], ranks.Broadcast(offsets.Shapes), ranks.Broadcast(offsets.Bed),
            ranks.Broadcast(offsets.Frames));
    }

    /// <summary>An element travels as its shape and parts, then its places as [point][x, y, z], then its samples.</summary>
    void WriteMesh(PlacedWriter file, UgridOffsets offsets, long firstCell, int corners)
    {
        PlacedWriter.Run[] coordinates = [.. offsets.Coordinates.Select(offset => file.At(offset, firstPoint))];
        PlacedWriter.Run[] bed = [.. offsets.Bed.Select(offset => file.At(offset, firstPoint))];
        PlacedWriter.Run[] shapes = [.. offsets.Shapes.Select(offset => file.At(offset, firstCell))];
        PlacedWriter.Run connectivity = file.At(offsets.Corners, firstCell * corners);
        long point = firstPoint;
        blocks.Collect(element => 2 + Cut(element).Points.Length * (3 + width), Pack, Take, endSlice: () => { });

        void Pack(int element, Span<double> record)
        {
            (record[0], record[1]) = ((int)Mesh.Shape(element), Parts(element));
            ReferencePoint[] points = Cut(element).Points;
            for (int k = 0; k < points.Length; k++)
            {
                Vertex place = Mesh.At(element, points[k]);
                (record[2 + 3 * k], record[3 + 3 * k]) = Mesh.Projection?.ToDegrees(place.X, place.Y) ?? (place.X, place.Y);
                record[4 + 3 * k] = place.Z;
            }
            if (bed.Length > 0) Sample(element, record[(2 + 3 * points.Length)..]);
        }

        void Take(Span<double> record)
        {
            Subdivision cut = Cut((Shape)record[0], (int)record[1]);
            for (int k = 0; k < cut.Points.Length; k++)
            {
                for (int axis = 0; axis < coordinates.Length; axis++) coordinates[axis].Add(record[2 + 3 * k + axis]);
                if (bed is not [var depths, var levels]) continue;
                double depth = record[2 + 3 * cut.Points.Length + k * width + view.Fields.Count];
                depths.Add(depth);
                levels.Add(0 - depth);
            }
            foreach (int[] cell in cut.Cells)
            {
                for (int k = 0; k < corners; k++) connectivity.Add(k < cell.Length ? point + cell[k] : -1);
                foreach (PlacedWriter.Run shape in shapes) shape.Add(0L);
            }
            point += cut.Points.Length;
        }
    }

    int Parts(int element) => Math.Max(1, fixedParts ?? view.Degree(element));

    Subdivision Cut(int element) => Cut(Mesh.Shape(element), Parts(element));

    Subdivision Cut(Shape shape, int parts) =>
        subdivisions.TryGetValue((shape, parts), out Subdivision? cut) ? cut : subdivisions[(shape, parts)] = new(shape, parts);

    void Sample(int element, Span<double> samples)
    {
        (Shape shape, int degree) = (Mesh.Shape(element), view.Degree(element));
        if (!samplers.TryGetValue((shape, degree), out Sampler? sample)) samplers[(shape, degree)] = sample = view.SampleAt(shape, degree, Cut(element).Points);
        sample(element, samples);
    }
}
