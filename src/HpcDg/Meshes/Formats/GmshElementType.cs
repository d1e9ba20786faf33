namespace HpcDg.Meshes.Formats;

/// <summary>A point, line, triangle or quad of any order, by its type number in GmshDefines.h. Its corners come first.</summary>
internal readonly record struct GmshElementType(int Corners, int Nodes)
{
    static readonly Dictionary<int, GmshElementType> Known = new(
    [
        new(15, new(1, 1)),
        .. Family(2, order => order + 1, [1, 8, 26, 27, 28, 62, 63, 64, 65, 66]),
        .. Family(3, order => (order + 1) * (order + 2) / 2, [2, 9, 21, 23, 25, 42, 43, 44, 45, 46]),
        .. Family(4, order => (order + 1) * (order + 1), [3, 10, 36, 37, 38, 47, 48, 49, 50, 51]),

        // The incomplete ones have nodes on their edges only.
        .. Family(3, order => 3 * order, [20, 22, 24, 52, 53, 54, 55, 56], firstOrder: 3),
        .. Family(4, order => 4 * order, [16, 39, 40, 41, 57, 58, 59, 60, 61], firstOrder: 2),
    ]);

    public static bool TryFind(int number, out GmshElementType type) => Known.TryGetValue(number, out type);

    static IEnumerable<KeyValuePair<int, GmshElementType>> Family(int corners, Func<int, int> nodes, int[] numbers, int firstOrder = 1) =>
        numbers.Select((number, k) => KeyValuePair.Create(number, new GmshElementType(corners, nodes(firstOrder + k))));
}
