namespace HpcDg.Meshes.Bisection;

/// <summary>
/// Triangles cut by newest-vertex bisection (Mitchell 1991). A triangle is cut from its corner 2 to the middle of its face 0, together with the
/// neighbour there, so the leaves always conform. All descendants of a root have one of four shapes, which bounds their angles.
/// </summary>
internal sealed class Forest
{
    const int Stride = Cells.Stride, None = Cells.None;

    readonly int roots;
    readonly List<Vertex> vertices;

    // Laid out as in Cells, over all triangles. What lies across a face is kept up for the leaves alone.
    readonly List<int> corners, across;
    readonly List<int> firstChild, waiting = [];

    Forest(Cells cells)
    {
        (roots, vertices, corners, across) = (cells.Count, [.. cells.Vertices], [.. cells.Corners], [.. cells.Across]);
        firstChild = [.. Enumerable.Repeat(None, roots)];
    }

    int LeafCount => (firstChild.Count + roots) / 2;

    /// <summary>The same triangles, each turned to start with its longest face. Ties go one way for all, so none wait for each other in a ring.</summary>
    public static Cells Roots(Cells triangles)
    {
        var turns = new int[triangles.Count];
        for (int cell = 0; cell < turns.Length; cell++)
        {
            for (int k = 1; k < 3; k++) turns[cell] = Rank(Stride * cell + k).CompareTo(Rank(Stride * cell + turns[cell])) > 0 ? k : turns[cell];
        }
        int[] corners = [.. triangles.Corners], across = [.. triangles.Across];
        for (int face = 0; face < corners.Length; face++)
        {
            if (triangles.Corners[face] == None) continue;
            int other = triangles.Across[face];
            (corners[Turned(face)], across[Turned(face)]) = (triangles.Corners[face], other < 0 ? other : Turned(other));
        }
        return new(triangles.Vertices, corners, across);

        int Turned(int face) => face - face % Stride + (face % Stride + 3 - turns[face / Stride]) % 3;

        // Both sides of an edge ask the same face, since those of a periodic one may differ by rounding.
        (double Length, int Face) Rank(int face)
        {
            face = Math.Max(face, triangles.Across[face]);
            (int from, int to) = triangles.Ends(face);
            return (Polygon.Distance(triangles.Vertices[from], triangles.Vertices[to]), face);
        }
    }

    /// <summary>The coarsest conforming mesh that is everywhere as fine as wanted, or null if it has more leaves than allowed.</summary>
    /// <param name="present">The levels of the leaves of some mesh from the same roots.</param>
    /// <param name="wanted">For each of those leaves, the least level in its place.</param>
    public static Leaves? Grow(Cells roots, ReadOnlySpan<byte> present, ReadOnlySpan<byte> wanted, long most = long.MaxValue)
    {
        var forest = new Forest(roots);
        long start = 0;
        for (int leaf = 0; leaf < present.Length && forest.LeafCount <= most; start += Leaves.Share(present[leaf++]))
        {
            int node = (int)(start / Leaves.Share(0)), level = 0;
            while (level < Math.Min(present[leaf], wanted[leaf])) node = forest.Children(node) + Leaves.Half(start, ++level);
            forest.Deepen(node, wanted[leaf] - level, most);
        }
        return forest.LeafCount <= most ? forest.Harvest() : null;
    }

    void Deepen(int node, int levels, long most)
    {
        for (int half = 0; half < 2 && levels > 0 && LeafCount <= most; half++) Deepen(Children(node) + half, levels - 1, most);
    }

    /// <summary>Returns the first. A neighbour that would cut another face than the common one is cut before.</summary>
    int Children(int node)
    {
        if (firstChild[node] == None) waiting.Add(node);
        while (waiting.Count > 0)
        {
            int other = across[Stride * waiting[^1]];
            if (other >= 0 && other % Stride != 0)
            {
                waiting.Add(other / Stride);
                continue;
            }
            CutPair(waiting[^1], other);
            waiting.RemoveAt(waiting.Count - 1);
        }
        return firstChild[node];
    }

    void CutPair(int node, int other)
    {
        int middle = AddMiddle(node), mine = Cut(node, middle);
        if (other < 0) return;
        bool isPeriodic = corners[other] != corners[Stride * node + 1];
        int theirs = Cut(other / Stride, isPeriodic ? AddMiddle(other / Stride) : middle);
        Join(Stride * mine + 1, Stride * (theirs + 1) + 2);
        Join(Stride * theirs + 1, Stride * (mine + 1) + 2);
    }

    /// <summary>The triangle (a, b, c) becomes (c, a, middle) and (b, c, middle).</summary>
    int Cut(int node, int middle)
    {
        (int face, int child, int first, int second) = (Stride * node, firstChild.Count, corners.Count, corners.Count + Stride);
        firstChild[node] = child;
        firstChild.AddRange(None, None);
        corners.AddRange(corners[face + 2], corners[face], middle, None, corners[face + 1], corners[face + 2], middle, None);
        across.AddRange(None, across[face], second + 1, None, None, first + 2, across[face], None);
        Join(first, across[face + 2]);
        Join(second, across[face + 1]);
        return child;
    }

    void Join(int face, int other)
    {
        across[face] = other;
        if (other >= 0) across[other] = face;
    }

    /// <summary>A sum has the same bits from either side, whichever asks first.</summary>
    int AddMiddle(int node)
    {
        (Vertex a, Vertex b) = (vertices[corners[Stride * node]], vertices[corners[Stride * node + 1]]);
        vertices.Add(new((a.X + b.X) / 2, (a.Y + b.Y) / 2, (a.Depth + b.Depth) / 2));
        return vertices.Count - 1;
    }

    /// <summary>Numbers leaves and new vertices depth first, so that a mesh does not depend on the order in which it was cut.</summary>
    Leaves Harvest()
    {
        (int[] nodes, int[] numbers, byte[] levels, int count) = (new int[LeafCount], new int[firstChild.Count], new byte[LeafCount], 0);
        for (int root = 0; root < roots; root++) Visit(root, 0);

        int[] leafCorners = new int[Stride * count], leafAcross = new int[Stride * count], kept = new int[vertices.Count];
        Array.Fill(kept, None);
        List<Vertex> used = new(vertices.Count);
        for (int face = 0; face < leafCorners.Length; face++)
        {
            int from = Stride * nodes[face / Stride] + face % Stride, vertex = corners[from], other = across[from];
            if (vertex != None && kept[vertex] == None)
            {
                kept[vertex] = used.Count;
                used.Add(vertices[vertex]);
            }
            leafCorners[face] = vertex == None ? None : kept[vertex];
            leafAcross[face] = other < 0 ? other : Stride * numbers[other / Stride] + other % Stride;
        }
        return new(new([.. used], leafCorners, leafAcross), levels);

        void Visit(int node, int level)
        {
            if (firstChild[node] == None) (nodes[count], levels[count], numbers[node]) = (node, (byte)level, count++);
            for (int half = 0; half < 2 && firstChild[node] != None; half++) Visit(firstChild[node] + half, level + 1);
        }
    }
}
