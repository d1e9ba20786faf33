using HpcDg.Text;

namespace HpcDg.Meshes.Formats;

/// <summary>MSH 4.1, in which nodes and elements come in blocks, one for each entity, and entities carry the physical tags.</summary>
internal sealed class Gmsh4Reader(Scanner scanner, GmshValues values, MeshDraft draft) : GmshReader(scanner, values, draft)
{
    /// <summary>For each curve its physical groups, and the curve of the model that it is, or is a partition of.</summary>
    readonly Dictionary<int, (int Whole, int[] Physicals)> curves = [];

    protected override bool TryReadSection(string name)
    {
        switch (name)
        {
            case "Entities":
                ReadEntities(partitioned: false);
                return true;
            case "PartitionedEntities":
                Values.Size("the number of partitions");
                for (int ghosts = Values.Count("the number of ghost entities"); ghosts > 0; ghosts--) Values.Ints(2, "a ghost entity");
                ReadEntities(partitioned: true);
                return true;
            case "Nodes":
                ReadBlocks("nodes", ReadNodeBlock);
                return true;
            case "Elements":
                ReadBlocks("elements", ReadElementBlock);
                return true;
            case "Periodic":
                ReadPeriodicLinks(Values, () => Values.Reals(Values.Count("the size of an affine map"), "an entry of an affine map"));
                return true;
            default:
                return false;
        }
    }

    protected override long ReadNodeNumber() => Values.Size("a node number");

    void ReadEntities(bool partitioned)
    {
        foreach ((int dimension, int count) in GmshValues.Repeat(4, () => Values.Count("a number of entities")).Index())
        {
            for (int k = 0; k < count; k++)
            {
                int tag = Values.Int("an entity tag");
                (int parentDimension, int parent) =
                    partitioned ? (Values.Int("a dimension"), Values.Int("an entity tag")) : (dimension, tag);
                if (partitioned) ReadTags("partitions");
                Values.SkipReals(dimension == 0 ? 3 : 6, "a bound of an entity");
                int[] physicals = ReadTags("physical groups");
                if (dimension > 0) ReadTags("bounding entities");

                // A cut between partitions has the physical tags of the surface that it cuts, which name no boundary.
                if (dimension == 1) curves[tag] = parentDimension == 1 ? (parent, physicals) : (0, []);
            }
        }
    }

    int[] ReadTags(string kind) => [.. Values.Ints(Values.Count($"the number of {kind}"), $"a tag of {kind}")];

    /// <param name="readBlock">Takes the dimension and tag of the block's entity, and returns how many things it read.</param>
    void ReadBlocks(string things, Func<int, int, int> readBlock)
    {
        int blocks = Values.Count($"the number of blocks of {things}"), announced = Values.Count($"the number of {things}");
        Values.Size("the lowest tag");
        Values.Size("the highest tag");
        long read = 0;
        for (int block = 0; block < blocks; block++) read += readBlock(Values.Int("a dimension"), Values.Int("an entity tag"));
        if (read != announced) throw Scanner.Error($"the section announces {announced} {things}, but its blocks hold {read}.");
    }

    int ReadNodeBlock(int dimension, int entity)
    {
        int parameters = Values.Int("0, or 1 for parametric nodes") == 0 ? 0 : dimension;
        List<long> numbers = GmshValues.Repeat(Values.Count($"the number of nodes of entity {entity}"), ReadNodeNumber);
        foreach (long number in numbers)
        {
            ReadNode(number);
            Values.SkipReals(parameters, "a parametric coordinate");
        }
        return numbers.Count;
    }

    int ReadElementBlock(int dimension, int entity)
    {
        GmshElementType type = ReadElementType();
        int count = Values.Count($"the number of elements of entity {entity}");
        (int whole, int[] physicals) = dimension == 1 && curves.TryGetValue(entity, out var curve) ? curve : (entity, []);
        for (int k = 0; k < count; k++) ReadElement(Values.Size("an element number"), type, whole, physicals);
        return count;
    }
}
