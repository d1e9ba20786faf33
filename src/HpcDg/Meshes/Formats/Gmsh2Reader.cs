using System.Runtime.InteropServices;
using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>MSH 2.2, in which every element carries its own tags. Counts and periodic links are text even in a binary file.</summary>
internal sealed class Gmsh2Reader(Scanner scanner, GmshValues values, MeshDraft draft) : GmshReader(scanner, values, draft)
{
    readonly List<int> cellGroups = [];

    protected override bool TryReadSection(string name)
    {
        var text = new GmshValues(Scanner, binary: false);
        switch (name)
        {
            case "Nodes" or "ParametricNodes":
                ReadNodes(parametric: name != "Nodes");
                return true;
            case "Elements":
                ReadElements();
                return true;
            case "Periodic":
                ReadPeriodicLinks(text, () => Scanner.TrySkip("Affine"u8) ? text.Reals(16, "an entry of an affine map") : []);
                return true;
            default:
                return false;
        }
    }

    protected override long ReadNodeNumber() => Scanner.IsBinary ? Values.Int("a node number") : Scanner.Integer("a node number");

    protected override void Finish()
    {
        if (cellGroups.Distinct().Skip(1).Any()) DropRepeatedCells();
        base.Finish();
    }

    int ReadCount(string what)
    {
        int count = Scanner.Count(what);
        Scanner.SkipLine();
        return count;
    }

    void ReadNodes(bool parametric)
    {
        for (int nodes = ReadCount("the number of nodes"); nodes > 0; nodes--)
        {
            ReadNode(ReadNodeNumber());
            if (!parametric) continue;
            int dimension = Values.Int("a dimension");
            Values.Int("an entity tag");
            Values.SkipReals(dimension is 1 or 2 ? dimension : 0, "a parametric coordinate");
        }
    }

    void ReadElements()
    {
        for (int left = ReadCount("the number of elements"); left > 0;)
        {
            // A binary file gives the type and the number of tags once for a run of elements, and a text file for each.
            long number = Scanner.IsBinary ? 0 : Scanner.Integer("an element number");
            GmshElementType type = ReadElementType();
            int run = Scanner.IsBinary ? Values.Int("the length of a run of elements") : 1;
            if (run < 0 || run > left) throw Scanner.Error($"a run of {run} elements starts, but the section has {left} left.");
            int tags = Scanner.AsCount(Values.Int("the number of tags"), "the number of tags");
            for (; run > 0; run--, left--)
            {
                if (Scanner.IsBinary) number = Values.Int("an element number");
                int physical = tags > 0 ? Values.Int("a physical tag") : 0, entity = tags > 1 ? Values.Int("an entity tag") : 0;
                for (int k = 2; k < tags; k++) Values.Int("a partition tag");
                ReadElement(number, type, entity, physical);
                if (type.Corners > 2) cellGroups.Add(physical);
            }
        }
    }

    /// <summary>A cell is written once for each of its physical groups. Twice in one group is a fault, left to be found.</summary>
    void DropRepeatedCells()
    {
        var byNodes = EqualityComparer<int>.Create((a, b) => Nodes(a) == Nodes(b), cell => Nodes(cell).GetHashCode());
        var seen = new HashSet<int>(Draft.CellCount, byNodes);
        Span<int> corners = CollectionsMarshal.AsSpan(Draft.Corners);
        int kept = 0;
        for (int cell = 0; cell < cellGroups.Count; cell++)
        {
            if (seen.TryGetValue(cell, out int earlier) && cellGroups[earlier] != cellGroups[cell]) continue;
            corners.Slice(Cells.Stride * cell, Cells.Stride).CopyTo(corners[(Cells.Stride * kept)..]);
            (Draft.CellLines[kept], cellGroups[kept]) = (Draft.CellLines[cell], cellGroups[cell]);
            Draft.CellNumbers?[kept] = Draft.CellNumbers[cell];
            seen.Add(kept++);
        }
        CollectionsMarshal.SetCount(Draft.Corners, Cells.Stride * kept);
        CollectionsMarshal.SetCount(Draft.CellLines, kept);
        Draft.CellNumbers?.RemoveRange(kept, cellGroups.Count - kept);

        (int, int, int, int) Nodes(int cell)
        {
            Span<int> nodes = [.. CollectionsMarshal.AsSpan(Draft.Corners).Slice(Cells.Stride * cell, Cells.Stride)];
            nodes.Sort();
            return (nodes[0], nodes[1], nodes[2], nodes[3]);
        }
    }
}
