namespace HpcDg.Tests.Meshes;

internal static class Samples
{
    /// <summary>Nodes 1 to 16 by rows on a square of 300 m, in triangles but for the hole 6, 7, 11, 10. It ends on line 34.</summary>
    public static readonly string Ring = string.Concat(
    [
        "a ring\n16 16\n",
        .. Enumerable.Range(0, 16).Select(k => $"{k + 1} {k % 4 * 100}.0 {k / 4 * 100}.0 {k + 1}.5\n"),
        .. new[] { 1, 2, 3, 5, 7, 9, 10, 11 }.Select((a, k) => $"{2 * k + 1} 3 {a} {a + 1} {a + 5}\n{2 * k + 2} 3 {a} {a + 5} {a + 4}\n"),
    ]);

    /// <summary>The ring as a whole fort.14: open on the left, with an island.</summary>
    public static readonly string Fort14 = Ring + Lines("1|4|4|13|9|5|1|2|14|10 0|1|2|3|4|8|12|16|15|14|13|4 1|6|10|11|7");

    /// <summary>A unit square of two triangles. Its elements start on line 13.</summary>
    public static readonly string Square = Lines(
        "$MeshFormat|2.2 0 8|$EndMeshFormat|$Nodes|4|1 0 0 0|2 1 0 0|3 1 1 0|4 0 1 0|$EndNodes|"
        + "$Elements|3|1 1 2 7 1 1 2|2 2 2 1 1 1 2 3|3 2 2 1 1 1 3 4|$EndElements");

    /// <summary>A unit square and a triangle to its right, with three node strings.</summary>
    public static readonly string Sms = Lines(
        "MESH2D|MESHNAME \"bay\"|E4Q 5 10 20 30 40 1|E3T 9 20 7 30 1|ND 10 0 0 -1|ND 20 1 0 -2.0|ND 30 1 1 -3|ND 40 0 1 -4|ND 7 2 0.5 0.5|"
        + "NS 40 10|NS -20 1 \"open sea\"|NS 7 -20 4|NS 30 -40|BEGCURVE Version: 1|XYS 1 1 \"level\"|0 1|ENDCURVE");

    /// <summary>A rectangle of 2 by 1 with triangles in one half and quads in the other. Curves 6 and 3 are its left and right.</summary>
    public const string Halves = """
        Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {2, 1, 0}; Point(5) = {1, 1, 0}; Point(6) = {0, 1, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {1, 6}; Line(7) = {2, 5};
        Curve Loop(1) = {1, 7, 5, -6}; Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(1) = {1}; Plane Surface(2) = {2};
        Transfinite Curve{1:7} = 4; Transfinite Surface{2}; Recombine Surface{2};
        Physical Surface("water", 1) = {1, 2};

        """;

    public const string Periodic = "Periodic Curve{3} = {6} Translate{2, 0, 0};\n";

    public const string Named = """
        Physical Curve("west end", 2) = {6}; Physical Curve("east", 3) = {3}; Physical Curve(9) = {1, -2};

        """;

    public static string Lines(string parted) => parted.Replace('|', '\n') + "\n";
}
