using HpcDg.Messages;

namespace HpcDg.Meshes;

/// <summary>Joins boundaries that are one another's translation, face to face. Each side keeps its own vertices.</summary>
internal sealed class PeriodicSides(MeshDraft draft, Cells cells, Boundaries boundaries, IReadOnlySet<string> conditioned)
{
    /// <summary>How far two edges may be from matching, relative to their length: files round their coordinates.</summary>
    const double Mismatch = 1e-4;

    readonly Lazy<PointTree> middles = new(() => new([.. boundaries.Faces.Select(cells.Middle)]));
    readonly Lazy<ILookup<int, int>> facesFrom = new(() => boundaries.Faces.ToLookup(face => cells.Corners[face]));
    readonly List<int> found = [];

    readonly record struct Shift(double X, double Y)
    {
        public bool IsNear(Shift other) => double.Hypot(other.X - X, other.Y - Y) <= Mismatch * double.Hypot(X, Y);

        public Vertex Move(Vertex vertex) => vertex with { X = vertex.X + X, Y = vertex.Y + Y };
    }

    public static InputException Conditioned(string name, SourceLine where) =>
        new(where, $"the boundary '{name}' is periodic, so it can take no condition.");

    /// <summary>Joins two boundaries that the case names.</summary>
    public void Join(string first, string second, SourceLine where)
    {
        foreach (string name in (string[])[first, second])
        {
            if (!boundaries.ByName.Contains(name))
                throw new InputException(where, $"unknown boundary '{name}' in mesh.periodic. {Spelling.Suggest(name, boundaries.Names)}");
            if (conditioned.Contains(name)) throw Conditioned(name, where);
        }
        int[] faces = [.. boundaries.ByName[first]], others = [.. boundaries.ByName[second]];
        Shift shift = ShiftBetween(faces, others);
        int[] partners = [.. faces.Select(face => Partner(face, shift))];
        if (!partners.Order().SequenceEqual(others.Order()) || !TryJoin(faces, partners, shift))
        {
            throw new InputException(where, $"the boundaries '{first}' ({faces.Length} edges) and '{second}' ({others.Length} edges) "
                + "cannot be joined: one must be a translation of the other, node for node. In Gmsh, mesh them with Periodic Curve.");
        }
    }

    /// <summary>Joins the file's own periodic curves, except those that the case gives a condition. Returns the names on all of them.</summary>
    public string[] JoinCurves()
    {
        List<string> joined = [], all = [];
        foreach (PeriodicCurve curve in draft.PeriodicCurves)
        {
            Shift? shift = ShiftOf(curve);
            int[] faces = FacesOf(curve.Image, shift), others = FacesOf(curve.Original, shift is var (x, y) ? new(-x, -y) : null);
            int[] partners = [.. faces.Select(face => shift is { } known ? Partner(face, known) : Cells.None)];
            string[] names = [.. faces.Concat(others).Concat(partners).SelectMany(face => boundaries.ByFace[face])];
            all.AddRange(names);
            if (names.Any(conditioned.Contains)) continue;
            if (faces.Length == 0 || others.Length == 0 && partners.All(partner => partner == Cells.None))
                draft.Notes.Add("Periodic curves that are not both on the boundary of the mesh are ignored.");
            else if (shift is { } known && TryJoin(faces, partners, known))
                joined.AddRange(names);
            else
            {
                throw new InputException(curve.Where, $"the periodic sides in {Wording.Names(names)} are not a translation of one another, "
                    + "which alone can be joined. Give one of them a condition, such as a wall, or remove their link from the file.");
            }
        }
        if (joined.Count > 0) draft.Notes.Add($"The periodic sides in {Wording.Names(joined)} are joined, as the file asks.");
        return [.. all.Distinct()];
    }

    /// <summary>From the image back to the original, by whatever the file gives; null if that is no translation.</summary>
    Shift? ShiftOf(PeriodicCurve curve)
    {
        if (curve.Affine is [double xx, double xy, _, _, double yx, double yy, ..]
            && !(Math.Abs(xx - 1) + Math.Abs(xy) + Math.Abs(yx) + Math.Abs(yy - 1) < Mismatch)) return null;
        Shift[] shifts = [.. curve.Image.Nodes.Zip(curve.Original.Nodes, ShiftBetween)];
        if (shifts is [Shift first, ..]) return shifts.All(first.IsNear) ? first : null;
        if (Listed(curve.Image) is [_, ..] image && Listed(curve.Original) is [_, ..] original) return ShiftBetween(image, original);
        if (curve.Affine is not [_, _, _, double x, _, _, _, double y, ..])
            throw new InputException(curve.Where, "this periodic curve has no nodes, lines or map. Save the mesh with gmsh -save_all.");
        return draft.Projection is { } plane ? new(-x * plane.MetresPerDegreeEast, -y * Projection.MetresPerDegreeNorth) : new(-x, -y);
    }

    int[] Listed(CurveSide side) => [.. side.Edges.Select(edge => boundaries.Find(edge.From, edge.To)).Where(face => face >= 0).Distinct()];

    /// <summary>A curve's lines or, as Gmsh saves none outside physical groups, the matching stretches between its marked nodes.</summary>
    int[] FacesOf(CurveSide side, Shift? shift)
    {
        if (side.Edges.Count > 0) return Listed(side);
        HashSet<int> own = [.. side.Nodes], marked = [.. own, .. draft.PeriodicEnds], faces = [];
        if (marked.Count == 0) return [.. boundaries.Faces.Where(Matches)];
        foreach (int start in marked.SelectMany(node => facesFrom.Value[node]))
        {
            HashSet<int> stretch = [];
            for (int face = start; stretch.Add(face); face = facesFrom.Value[cells.Ends(face).To].First())
            {
                int end = cells.Ends(face).To;
                if (shift is null ? !own.Contains(end) || !own.Contains(cells.Corners[face]) : !Matches(face)) break;
                if (!marked.Contains(end)) continue;
                if (IsOnCurve(cells.Corners[start], end)) faces.UnionWith(stretch);
                break;
            }
        }
        return [.. faces];

        // A curve's list of nodes may lack its ends, or be empty. Its ends also belong to the curves next to it.
        bool IsOnCurve(int from, int to) => own.Count == 0 || own.Contains(from) && own.Contains(to) || IsInner(from) || IsInner(to);

        bool IsInner(int node) => own.Contains(node) && !draft.PeriodicEnds.Contains(node);

        bool Matches(int face) => shift is { } known && Partner(face, known) != Cells.None;
    }

    Shift ShiftBetween(int from, int to) =>
        new(cells.Vertices[to].X - cells.Vertices[from].X, cells.Vertices[to].Y - cells.Vertices[from].Y);

    Shift ShiftBetween(int[] faces, int[] others)
    {
        Box from = Bounds(faces), to = Bounds(others);
        return new(to.Left - from.Left, to.Bottom - from.Bottom);

        Box Bounds(int[] side) => Box.Around([.. side.Concat(side.Select(cells.Next)).Select(face => cells.Vertices[cells.Corners[face]])]);
    }

    /// <summary>The boundary face that a shift lays a face on, running the other way, or <see cref="Cells.None"/>.</summary>
    int Partner(int face, Shift shift)
    {
        (int from, int to) = cells.Ends(face);
        Vertex start = shift.Move(cells.Vertices[from]), end = shift.Move(cells.Vertices[to]);
        double tolerance = Polygon.Tolerance(Box.Around(start, end), Mismatch) + Polygon.Tolerance(Box.Around(cells.Vertices[from]), 0);
        middles.Value.Find(Box.Around(Polygon.Centre([start, end])).Widened(tolerance), found);
        return found.Select(index => boundaries.Faces[index])
            .FirstOrDefault(other => Polygon.Distance(cells.Vertices[cells.Corners[other]], end) <= tolerance, Cells.None);
    }

    bool TryJoin(int[] faces, int[] partners, Shift shift)
    {
        foreach ((int face, int partner) in faces.Zip(partners))
        {
            if (partner == Cells.None) return false;
            if (cells.Across[face] == partner) continue;
            if (cells.Across[face] >= 0 || cells.Across[partner] >= 0) return false;
            cells.Join(face, partner);

            // Both cells must see the same edge, or what leaves one is not what enters the other.
            MoveOnto(cells.Ends(partner).To, cells.Ends(face).From);
            MoveOnto(cells.Ends(partner).From, cells.Ends(face).To);
        }
        return true;

        void MoveOnto(int vertex, int model) =>
            cells.Vertices[vertex] = shift.Move(cells.Vertices[model]) with { Depth = cells.Vertices[vertex].Depth };
    }
}
