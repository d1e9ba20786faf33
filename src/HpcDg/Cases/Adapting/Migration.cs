using System.Runtime.InteropServices;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Numerics;
using HpcDg.Output;
using HpcDg.Output.Analysis;
using HpcDg.Parallel;

namespace HpcDg.Cases.Adapting;

/// <summary>
/// Moves what elements hold, bit for bit, from one partition of a mesh to another. It goes by way of the rank that has each element's number
/// in its block, so no rank need know who owns what. Every method is collective.
/// </summary>
internal sealed class Migration(MeshPart from, MeshPart to, Communicator ranks) : ITransfer
{
    readonly ElementBlocks leaving = new(from, ranks), arriving = new(to, ranks);

    public void Carry(ISolution before, ISolution after) =>
        Move(Length(before), before.Export, Length(after), (element, values) => after.Import(element, values));

    public void Carry(NodalRecord before, NodalRecord after) =>
        Move(element => before.Nodes(element) * before.Variables, before.Export, element => after.Nodes(element) * after.Variables, after.Import);

    /// <summary>A table with the same number of values for each element.</summary>
    public T[] Move<T>(T[] values, int width = 1) where T : unmanaged
    {
        var moved = new T[to.Count * width];
        int length = (MemoryMarshal.AsBytes<T>(new T[width]).Length + sizeof(double) - 1) / sizeof(double);
        Span<byte> Row(T[] table, int element) => MemoryMarshal.AsBytes(table.AsSpan(element * width, width));
        Move(_ => length, (element, record) => Row(values, element).CopyTo(MemoryMarshal.AsBytes(record)),
            _ => length, (element, record) => MemoryMarshal.AsBytes(record)[..Row(moved, element).Length].CopyTo(Row(moved, element)));
        return moved;
    }

    static Func<int, int> Length(ISolution solution) => element => solution.Mesh.Shape(element).Nodes(solution.Degree(element)) * solution.Variables;

    void Move(Func<int, int> packed, Action<int, Span<double>> pack, Func<int, int> unpacked, Action<int, Span<double>> unpack)
    {
        (List<double> block, int next) = ([], 0);
        leaving.Collect(packed, pack, record => block.AddRange(record), endSlice: () => { });
        arriving.Deal(unpacked, Fill, unpack);

        void Fill(Span<double> record)
        {
            CollectionsMarshal.AsSpan(block).Slice(next, record.Length).CopyTo(record);
            next += record.Length;
        }
    }
}
