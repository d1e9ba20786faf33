using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>The solution at one time as a VTKHDF 1.0 unstructured grid of one piece, whose cells share no point.</summary>
internal sealed class VtkHdf(IView solution, ElementBlocks blocks, Communicator ranks, FieldDegrees? degrees = null)
{
    /// <summary>An element travels as its shape and degrees, then its values as [node][array], then its places as [node][x, y, z].</summary>
    readonly int head = 2 + (degrees?.Variables ?? 0);

    readonly MeshPart mesh = solution.Mesh;
    readonly string[] arrays = [.. solution.Fields, .. solution.Backdrop];
    readonly Dictionary<(Shape, int), (ReferencePoint[] Nodes, Sampler Sample)> samplers = [];

    /// <summary>Collective. Writes the file under its temporary name.</summary>
    public void Write(string path, double time)
    {
        (long firstPoint, long points) = blocks.Tally(Points);
        long bytes = sizeof(double) * (points * (4 + arrays.Length) + mesh.GlobalCount * (1 + head)) + 512L * arrays.Length;
        Hdf5Writer.Write(path, bytes, ranks, file =>
        {
            file.Number(file.Root, "time", time);
            long grid = file.Group(file.Root, "VTKHDF");
            file.Numbers<long>(grid, "Version", [1, 0]);
            file.Text(grid, "Type", "UnstructuredGrid");
            WriteCount(file, grid, "NumberOfCells", mesh.GlobalCount);
            WriteCount(file, grid, "NumberOfPoints", points);
            WriteCount(file, grid, "NumberOfConnectivityIds", points);
            WriteCells(file, grid, firstPoint, points);
        });
    }

    void WriteCount(Hdf5Writer file, long grid, string name, long count)
    {
        TableWriter<long> table = file.Table<long>(grid, name, [1], firstRow: 0);
        if (ranks.IsRoot) table.Add(count);
        table.Flush();
    }

    void WriteCells(Hdf5Writer file, long grid, long point, long points)
    {
        long cell = blocks.First, cells = mesh.GlobalCount;
        long pointData = file.Group(grid, "PointData"), cellData = file.Group(grid, "CellData");
        var places = file.Table<double>(grid, "Points", [points, 3], point);
        var connectivity = file.Table<long>(grid, "Connectivity", [points], point);
        var offsets = file.Table<long>(grid, "Offsets", [cells + 1], ranks.IsRoot ? 0 : cell + 1);
        var types = file.Table<byte>(grid, "Types", [cells], cell);
        var numbers = file.Table<long>(cellData, "element", [cells], cell);
        TableWriter<short>[] orders =
            [.. arrays.Take(head - 2).Select(name => $"order_{name}").Prepend("order").Select(name => file.Table<short>(cellData, name, [cells], cell))];
        TableWriter<double>[] values = [.. arrays.Select(name => file.Table<double>(pointData, name, [points], point))];
        Action[] flushes =
        [
            places.Flush, connectivity.Flush, offsets.Flush, types.Flush, numbers.Flush,
            .. orders.Select(table => (Action)table.Flush), .. values.Select(table => (Action)table.Flush),
        ];

        if (ranks.IsRoot) offsets.Add(0);
        blocks.Collect(element => head + Points(element) * (arrays.Length + 3), Pack, Take, () => Array.ForEach(flushes, flush => flush()));

        void Take(Span<double> record)
        {
            (Shape shape, short degree) = ((Shape)record[0], (short)record[1]);
            int count = LagrangeCell.Count(shape, degree);
            for (int array = 0; array < values.Length; array++)
            {
                Span<double> column = values[array].Append(count);
                for (int k = 0; k < count; k++) column[k] = record[head + k * values.Length + array];
            }
            record[^(3 * count)..].CopyTo(places.Append(3 * count));
            foreach (ref long id in connectivity.Append(count)) id = point++;
            offsets.Add(point);
            types.Add(LagrangeCell.Type(shape, degree));
            numbers.Add(cell++);
            for (int k = 0; k < orders.Length; k++) orders[k].Add((short)record[1 + k]);
        }
    }

    int Points(int element) => LagrangeCell.Count(mesh.Shape(element), solution.Degree(element));

    void Pack(int element, Span<double> record)
    {
        (Shape shape, int degree) = (mesh.Shape(element), solution.Degree(element));
        if (!samplers.TryGetValue((shape, degree), out var cell))
        {
            ReferencePoint[] nodes = LagrangeCell.Nodes(shape, degree);
            samplers[(shape, degree)] = cell = (nodes, solution.SampleAt(shape, degree, nodes));
        }
        (record[0], record[1]) = ((int)shape, degree);
        degrees?.Export(element, record[2..head]);
        cell.Sample(element, record.Slice(head, cell.Nodes.Length * arrays.Length));
        Span<double> xyz = record[^(3 * cell.Nodes.Length)..];
        for (int k = 0; k < cell.Nodes.Length; k++)
        {
            Vertex place = mesh.At(element, cell.Nodes[k]);
            (xyz[3 * k], xyz[3 * k + 1], xyz[3 * k + 2]) = (place.X, place.Y, place.Z);
        }
    }
}
