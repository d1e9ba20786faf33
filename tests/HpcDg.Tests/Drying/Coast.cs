using CsCheck;
using HpcDg.Tests.Support;

namespace HpcDg.Tests.Drying;

/// <summary>A random bed that is partly land, at any scale and by any method. Formulas see it as the unit square in p and q.</summary>
/// <param name="Height">Of the relief, in m. The water's depth is of the same size.</param>
internal sealed record Coast(double Length, double Height, string Relief, string Shape, string Order, string[] Options)
{
    const int Cells = 7;

    static readonly Gen<string> Hill = Gen.Select(Gen.Double[0.2, 0.6], Gen.Double[-14, 14], Gen.Double[-14, 14], Gen.Double[0, 6], Gen.Int[0, 5]).Select(
        (size, kx, ky, phase, kind) => $"{size} * " + (kind switch { 0 => "if(w > 0, 1, -1)", 1 => "abs(w)", _ => "w" }).Replace(
            "w", $"sin({kx} * p + {ky} * q + {phase})", StringComparison.Ordinal));

    public static Gen<Coast> Any { get; } = Gen.Select(
        Gen.OneOfConst((1.0, 0.02), (30.0, 1.0), (5e3, 3.0), (1e6, 3e3)),
        Hill.Array[3],
        Gen.OneOfConst("interval", "triangle", "quad", "skewed"),
        Gen.OneOfConst("0", "1", "1", "2", "2", "3", "5", "if(sin(23 * p + 17 * q) > 0, 3, if(p > 0.5, 1, 0))"),
        Some("space.integration=quadrature-free", "space.form=strong", "space.flux=rusanov", "space.limiter=shock"))
        .Select((size, hills, shape, order, options) => new Coast(size.Item1, size.Item2, string.Join(" + ", hills), shape, order, options));

    /// <summary>The height as it is run. The skewed mesh is one metre wide, and keeps only the slope.</summary>
    public double Scale => Shape == "skewed" ? Height / Length : Height;

    /// <summary>Each of the choices, one time in four.</summary>
    public static Gen<string[]> Some(params string[] choices) =>
        Gen.Int[0, 3].Array[choices.Length].Select(dice => choices.Where((_, k) => dice[k] == 0).ToArray());

    /// <summary>Writes its case, of a lake at rest with one uniform tracer.</summary>
    public string Write(TemporaryFolder folder)
    {
        using var skewed = new SkewedMesh(CellMix.Mixed, Cells);
        double length = Shape == "skewed" ? 1 : Length;
        string mesh = Shape switch
        {
            "skewed" => $"file = '{folder.Write("coast.msh", File.ReadAllText(skewed.Override["mesh.file=".Length..]))}'",
            "interval" => $"grid = {{ x = [0, {length}], cells = [{3 * Cells}] }}",
            _ => $"grid = {{ x = [0, {length}], y = [0, {length}], cells = [{Cells}, {Cells}], shape = '{Shape}' }}",
        };
        return folder.Write("coast.toml", $$"""
            constants = { L = {{length}}, H = {{Scale}}, c = "sqrt(9.81 * H)", T = "L / c" }
            definitions = { p = "x / L", q = "y / L" }
            mesh.{{mesh}}
            space.order = "{{Order}}"
            time.end = "T"
            output.formats = []
            water.depth = "H * (0.6 - p + {{Relief}})"
            transport.species.salt.initial = 35
            """);
    }

    public override string ToString() => $"{Length} m by {Height} m, {Shape}, order {Order}, {string.Join(' ', Options)}: {Relief}";
}
