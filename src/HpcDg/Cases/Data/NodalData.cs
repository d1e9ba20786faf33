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
        foreach ((long number, double value, _) in Rows())
        {
            // A sum does not depend on the order of the rows.
            digest += XxHash3.HashToUInt64(MemoryMarshal.AsBytes<double>([number, value]));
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
        foreach ((long number, double value, SourceLine where) in Rows())
        {
            if (!patch.TryFind(number, out int vertex)) throw new InputException(where, $"the mesh has no node {number}.");
            if (vertex < 0) continue;
            if (lines[vertex] > 0) throw new InputException(where, $"node {number} is already given on line {lines[vertex]}.");
            (values[vertex], lines[vertex]) = (double.IsNaN(value) ? values[vertex] : value, where.Line);
        }
        foreach (int vertex in patch.Cells.Corners)
        {
            if (vertex == Cells.None || !double.IsNaN(values[vertex])) continue;
            throw new InputException(new(Request.Path, lines[vertex]), $"node {patch.NumberOf(vertex)} has no value. Add one, or give {Request.Key}.default.");
        }
        nodal.Lay(patch.Cells, values);
    }

    public override string ToString() => $"{count} nodes with the checksum {nodal.Digest:x16}";

    IEnumerable<(long Node, double Value, SourceLine Where)> Rows()
    {
        using TextFile file = Request.Open();
        var table = new TextTable(file, [["node"]]);
        for (int column = Request.ValuePlace(table.Layout); table.Next();) yield return (table.WholeNumber(0), table.Value(column), table.Where);
    }
}
