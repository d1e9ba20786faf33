using HpcDg.Messages;
using HpcDg.Physics.Water;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Reads a table with one row for each constituent at each node.</summary>
internal static class TideTableReader
{
    const int MostMegabytes = 64;

    const int Name = 0, Omega = 1, Factor = 2, Argument = 3, Node = 4, Amplitude = 5, Phase = 6;

    static readonly string[][] Columns =
        [["constituent"], ["omega_rad_s"], ["nodal_factor"], ["equilibrium_arg_deg"], ["node"], ["amplitude_m"], ["phase_deg"]];

    public static TideTable Read(string file, SourceLine namedAt)
    {
        OrderedDictionary<string, (Constituent Tide, int Line)> constituents = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<(long Node, Constituent Tide), (Harmonic Harmonic, int Line)> rows = [];
        using var text = new TextFile(file, "tide table", MostMegabytes, namedAt);
        for (var row = new TextTable(text, Columns, needsHeader: true); row.Next();)
        {
            Constituent stated = ReadConstituent(row);
            constituents.TryAdd(stated.Name, (stated, row.Where.Line));
            var (tide, firstLine) = constituents[stated.Name];
            string name = Excerpt.Of(tide.Name);
            if (tide != stated with { Name = tide.Name })
                throw new InputException(row.Where, $"{name} has another omega, nodal factor or argument on line {firstLine}.");

            long node = row.WholeNumber(Node);
            var harmonic = new Harmonic(NotNegative(row, Amplitude), double.DegreesToRadians(row.Number(Phase)));
            if (!rows.TryAdd((node, tide), (harmonic, row.Where.Line)))
                throw new InputException(row.Where, $"{name} at node {node} is already given on line {rows[(node, tide)].Line}.");
        }
        if (rows.Count == 0) throw new InputException(new SourceLine(file), "the tide table has no rows below its header.");

        Constituent[] tides = [.. constituents.Values.Select(entry => entry.Tide)];
        Dictionary<long, IReadOnlyList<Harmonic>> nodes = [];
        foreach (var ((node, _), (_, line)) in rows.Where(row => !nodes.ContainsKey(row.Key.Node)))
        {
            if (tides.FirstOrDefault(tide => !rows.ContainsKey((node, tide))) is { } lacking)
                throw new InputException(new(file, line), $"node {node} has no row for {Excerpt.Of(lacking.Name)}. Add one.");
            nodes[node] = [.. tides.Select(tide => rows[(node, tide)].Harmonic)];
        }
        return new(tides, nodes, new(file));
    }

    static Constituent ReadConstituent(TextTable row) => new(
        row.Text(Name),
        NotNegative(row, Omega),
        NotNegative(row, Factor),
        double.DegreesToRadians(row.Number(Argument)));

    static double NotNegative(TextTable row, int column) =>
        row.Number(column) is >= 0 and var value ? value : throw row.Error(column, "zero or positive");
}
