using System.IO.Hashing;
using System.Runtime.InteropServices;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Values at nodes, by the numbers that the mesh file gives them.</summary>
internal sealed class NodalData : DataFile
{
    readonly Dictionary<long, (double Value, int Line)> given = [];
    readonly NodalField nodal;

    public NodalData(DataRequest request) : base(request)
    {
        using TextFile file = request.Open();
        var table = new NumberTable(file, NumberTable.Head(file), [["node"]], request.Column);
        ulong digest = (ulong)BitConverter.DoubleToInt64Bits(request.Default ?? 0);
        while (table.Next())
        {
            double node = table.Row[0];
            if (!double.IsInteger(node) || Math.Abs(node) > 1e15) throw new InputException(table.Where, $"node must be a whole number, not {node}.");
            if (given.Count == MeshLimits.MostNodes) throw new InputException(table.Where, $"the limit is {MeshLimits.MostNodes:N0} nodes.");
            if (!given.TryAdd((long)node, (table.Row[1], table.Where.Line)))
                throw new InputException(table.Where, $"node {node} is already given on line {given[(long)node].Line}.");
            // A sum does not depend on the order of the rows.
            digest += XxHash3.HashToUInt64(MemoryMarshal.AsBytes<double>(table.Row));
        }
        nodal = new(digest);
    }

    public override Expr Value => Expr.Read(new(nodal), Expr.Variable("x"), Expr.Variable("y"));

    public override void Fit(Mesh mesh, TimeSettings time)
    {
        var values = new double[mesh.Unrefined.Vertices.Length];
        Array.Fill(values, Request.Default ?? double.NaN);
        foreach ((long number, (double value, int line)) in given)
        {
            if (!mesh.NodeNumbers.TryFind(number, out int node)) throw new InputException(new(Request.Path, line), $"the mesh has no node {number}.");
            if (!double.IsNaN(value)) values[node] = value;
        }
        foreach (int node in mesh.Unrefined.Corners)
        {
            if (node == Cells.None || !double.IsNaN(values[node])) continue;
            long number = mesh.NodeNumbers[node];
            throw new InputException(
                new(Request.Path, given.GetValueOrDefault(number).Line), $"node {number} has no value. Add one, or give {Request.Key}.default.");
        }
        nodal.Lay(mesh.Unrefined, values);
    }

    public override string ToString() => $"{given.Count} nodes with the checksum {nodal.Digest:x16}";
}
