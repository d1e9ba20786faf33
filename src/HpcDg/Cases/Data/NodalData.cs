using System.IO.Hashing;
using System.Runtime.InteropServices;
using HpcDg.Formulas;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Data;

/// <summary>Values at nodes, by the numbers that the mesh file gives them. The file is read again for each ground, so that a rank keeps only its own.</summary>
internal sealed class NodalData : DataFile
{
    readonly NodalField nodal;
    readonly long count;

    public NodalData(DataRequest request) : base(request)
    {
        ulong digest = (ulong)BitConverter.DoubleToInt64Bits(request.Default ?? 0);
        foreach (NumberTable table in Rows())
        {
            // A sum does not depend on the order of the rows.
            digest += XxHash3.HashToUInt64(MemoryMarshal.AsBytes<double>(table.Row));
            count++;
        }
        nodal = new(digest);
    }

    public override Expr Value => Expr.Read(new(nodal), Expr.Variable("x"), Expr.Variable("y"));

    public override void Fit(Ground ground, TimeSettings time)
    {
        MeshPatch patch = ground.Patch;
        (double[] values, int[] lines) = (new double[patch.Cells.VertexCount], new int[patch.Cells.VertexCount]);
        Array.Fill(values, Request.Default ?? double.NaN);
        foreach (NumberTable table in Rows())
        {
            (long number, double value) = ((long)table.Row[0], table.Row[1]);
            if (!patch.TryFind(number, out int vertex)) throw new InputException(table.Where, $"the mesh has no node {number}.");
            if (vertex < 0) continue;
            if (lines[vertex] > 0) throw new InputException(table.Where, $"node {number} is already given on line {lines[vertex]}.");
            (values[vertex], lines[vertex]) = (double.IsNaN(value) ? values[vertex] : value, table.Where.Line);
        }
        foreach (int vertex in patch.Cells.Corners)
        {
            if (vertex == Cells.None || !double.IsNaN(values[vertex])) continue;
            throw new InputException(new(Request.Path, lines[vertex]), $"node {patch.NumberOf(vertex)} has no value. Add one, or give {Request.Key}.default.");
        }
        nodal.Lay(patch.Cells, values);
    }

    public override string ToString() => $"{count} nodes with the checksum {nodal.Digest:x16}";

    /// <summary>The table, at each of its rows in turn.</summary>
    IEnumerable<NumberTable> Rows()
    {
        using TextFile file = Request.Open();
        var table = new NumberTable(file, NumberTable.Head(file), [["node"]], Request.Column);
        while (table.Next())
        {
            double node = table.Row[0];
            if (!double.IsInteger(node) || Math.Abs(node) > 1e15) throw new InputException(table.Where, $"node must be a whole number, not {node}.");
            yield return table;
        }
    }
}
