using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>The faces that have one cell, and the names that a file gives them. A face may have several.</summary>
internal sealed class Boundaries
{
    readonly Cells cells;
    readonly Dictionary<(int From, int To), int> faceByEnds;

    public Boundaries(MeshDraft draft, Cells cells)
    {
        this.cells = cells;
        Faces = [.. cells.BoundaryFaces()];
        faceByEnds = Faces.ToDictionary(cells.Ends);

        List<(int Face, string Name)> named = [.. draft.Edges.Select(edge => (Find(edge.From, edge.To), edge.Name)).Distinct()];
        string[] stray = [.. named.Where(entry => entry.Face == Cells.None).Select(entry => entry.Name)];
        if (stray.Length > 0) draft.Notes.Add($"Lines of {Wording.Names(stray)} that are not on the boundary of the mesh are ignored.");
        named.RemoveAll(entry => entry.Face == Cells.None);

        ILookup<int, string> namesAt = draft.NamedNodes.ToLookup(entry => entry.Node, entry => entry.Name);
        foreach (int face in Faces.Except([.. named.Select(entry => entry.Face)]))
        {
            (int from, int to) = cells.Ends(face);
            named.Add((face, namesAt[from].Intersect(namesAt[to]).FirstOrDefault(draft.Unnamed)));
        }
        ByName = named.ToLookup(entry => entry.Name, entry => entry.Face);
        ByFace = named.ToLookup(entry => entry.Face, entry => entry.Name);
    }

    public int[] Faces { get; }

    /// <summary>In the file's order.</summary>
    public ILookup<string, int> ByName { get; }

    public ILookup<int, string> ByFace { get; }

    public OrderedDictionary<string, int> EdgeCounts => new(ByName.Select(boundary => KeyValuePair.Create(boundary.Key, boundary.Count())));

    public IEnumerable<string> Names => ByName.Select(boundary => boundary.Key);

    /// <summary>The boundary face between two vertices, or <see cref="Cells.None"/>.</summary>
    public int Find(int a, int b) =>
        faceByEnds.TryGetValue((a, b), out int face) || faceByEnds.TryGetValue((b, a), out face) ? face : Cells.None;

    /// <summary>Gives each unjoined face one of its names, preferring one with a condition, and returns the names in use.</summary>
    public string[] Assign(IReadOnlySet<string> conditioned, SourceLine where)
    {
        Dictionary<int, string> chosen = Faces.Where(face => cells.Across[face] < 0).ToDictionary(face => face, Choose);
        string[] names = [.. Names.Intersect(chosen.Values)];
        Dictionary<string, int> indices = names.Index().ToDictionary(name => name.Item, name => name.Index);
        foreach ((int face, string name) in chosen) cells.Across[face] = ~indices[name];
        return names;

        string Choose(int face) => ByFace[face].Where(conditioned.Contains).ToArray() switch
        {
            [] => ByFace[face].First(),
            [string only] => only,
            string[] several => throw new InputException(where,
                $"the boundaries {Wording.Names(several)} share edges, which can take one condition only. Give one to just one of them."),
        };
    }
}
