using System.Text;

namespace HpcDg.Tests.Support;

public enum CellMix
{
    Triangles,
    Quads,
    Mixed,
}

/// <summary>
/// A Gmsh file of a rectangle, one wide, with the boundaries of a grid. Its inner nodes are pushed to and fro, so that no
/// quad is a parallelogram however fine the mesh.
/// </summary>
internal sealed class SkewedMesh : IDisposable
{
    static readonly string[] Sides = ["left", "right", "bottom", "top"];

    readonly TemporaryFolder folder = new();

    /// <param name="grading">How many times wider the cells are at the right and top than at the left and bottom.</param>
    public SkewedMesh(CellMix mix, int n, double height = 1, double grading = 1)
    {
        int Node(int i, int j) => j * (n + 1) + i + 1;
        double Graded(double s) => grading == 1 ? s : (Math.Pow(grading, s) - 1) / (grading - 1);
        double Pushed(int along, int across, double by) => Graded((along + (along % n == 0 ? 0 : (along + across) % 2 == 0 ? by : -by)) / n);

        var text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n4\n");
        foreach ((int k, string side) in Sides.Index()) text.Append($"1 {k + 1} \"{side}\"\n");
        text.Append($"$EndPhysicalNames\n$Nodes\n{Node(n, n)}\n");
        List<string> elements = [];
        for (int j = 0; j <= n; j++)
        {
            for (int i = 0; i <= n; i++)
            {
                text.Append($"{Node(i, j)} {Pushed(i, j, 0.15)} {height * Pushed(j, i, 0.1)} 0\n");
                if (i == n || j == n) continue;
                (int a, int b, int c, int d) = (Node(i, j), Node(i + 1, j), Node(i + 1, j + 1), Node(i, j + 1));
                bool whole = mix == CellMix.Quads || (mix == CellMix.Mixed && (i + j) % 2 == 0);
                elements.AddRange(whole ? [$"3 1 9 {a} {b} {c} {d}"] : [$"2 1 9 {a} {b} {c}", $"2 1 9 {c} {d} {a}"]);
                if (i == 0) elements.Add($"1 1 1 {a} {d}");
                if (i == n - 1) elements.Add($"1 1 2 {b} {c}");
                if (j == 0) elements.Add($"1 1 3 {a} {b}");
                if (j == n - 1) elements.Add($"1 1 4 {d} {c}");
            }
        }
        text.Append($"$EndNodes\n$Elements\n{elements.Count}\n");
        foreach ((int k, string element) in elements.Index()) text.Append($"{k + 1} {element}\n");
        Override = $"mesh.file={folder.Write("skewed.msh", $"{text}$EndElements\n")}";
    }

    /// <summary>Puts this mesh in the place of a case's own.</summary>
    public string Override { get; }

    public void Dispose() => folder.Dispose();
}
