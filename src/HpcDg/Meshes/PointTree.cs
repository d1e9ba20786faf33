using System.Numerics;

namespace HpcDg.Meshes;

/// <summary>Finds the points that lie in a box: a complete binary tree of bounding boxes over the points in Hilbert order.</summary>
internal sealed class PointTree
{
    readonly int[] order;
    readonly Box[] boxes;

    /// <param name="extent">The box that a point stands for, if more than itself.</param>
    public PointTree(Vertex[] points, Func<int, Box>? extent = null)
    {
        order = HilbertCurve.Order([.. Enumerable.Range(0, points.Length)], point => points[point], Box.Around(points));
        int leaves = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, points.Length));
        boxes = new Box[2 * leaves];
        for (int k = 0; k < leaves; k++) boxes[leaves + k] = k < order.Length ? extent?.Invoke(order[k]) ?? Box.Around(points[order[k]]) : Box.Around();
        for (int node = leaves - 1; node > 0; node--)
        {
            Box a = boxes[2 * node], b = boxes[2 * node + 1];
            boxes[node] = new(Math.Min(a.Left, b.Left), Math.Min(a.Bottom, b.Bottom), Math.Max(a.Right, b.Right), Math.Max(a.Top, b.Top));
        }
    }

    /// <summary>Replaces the content of <paramref name="found"/> by the indices of the points in a box.</summary>
    public void Find(in Box box, List<int> found)
    {
        found.Clear();
        Descend(1, box, found);
    }

    /// <summary>Whether any point is in a box.</summary>
    public bool Meets(in Box box, int node = 1) =>
        box.Meets(boxes[node]) && (2 * node >= boxes.Length || Meets(box, 2 * node) || Meets(box, 2 * node + 1));

    void Descend(int node, in Box box, List<int> found)
    {
        if (!box.Meets(boxes[node])) return;
        if (2 * node >= boxes.Length)
        {
            found.Add(order[node - boxes.Length / 2]);
            return;
        }
        Descend(2 * node, box, found);
        Descend(2 * node + 1, box, found);
    }
}
