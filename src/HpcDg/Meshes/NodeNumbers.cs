namespace HpcDg.Meshes;

/// <summary>The numbers that a file gives its nodes. While they count up by one, as most do, they take no memory.</summary>
internal sealed class NodeNumbers
{
    readonly List<long> later = [];
    readonly Dictionary<long, int> laterNodes = [];
    long first;
    int counted;

    public long this[int node] => node < counted ? first + node : later[node - counted];

    /// <summary>Gives the next node its number, unless another has it.</summary>
    public bool TryAdd(long number)
    {
        if (TryFind(number, out _)) return false;
        if (counted == 0) first = number;
        if (later.Count == 0 && number == first + counted)
        {
            counted++;
            return true;
        }
        laterNodes.Add(number, counted + later.Count);
        later.Add(number);
        return true;
    }

    public bool TryFind(long number, out int node)
    {
        node = (int)(number - first);
        return (ulong)(number - first) < (ulong)counted || laterNodes.TryGetValue(number, out node);
    }
}
