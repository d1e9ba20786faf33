using HpcDg.Messages;
using HpcDg.Physics.Water;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Reads a table with one row for each constituent at each node.</summary>
internal static class TideTableReader
{
    const int MostMegabytes = 64;

    static readonly string[] Columns =
        ["constituent", "omega_rad_s", "nodal_factor", "equilibrium_arg_deg", "node", "amplitude_m", "phase_deg"];

    public static TideTable Read(string file, SourceLine namedAt)
    {
        OrderedDictionary<string, (Constituent Tide, int Line)> constituents = new(StringComparer.OrdinalIgnoreCase);
        Dictionary<(long Node, Constituent Tide), (Harmonic Harmonic, int Line)> rows = [];
        foreach (CsvRow row in CsvTable.Parse(TextFile.Read(file, "tide table", MostMegabytes, namedAt), file, Columns))
        {
            Constituent stated = ReadConstituent(row);
            constituents.TryAdd(stated.Name, (stated, row.Where.Line));
            var (tide, firstLine) = constituents[stated.Name];
            string name = Excerpt.Of(tide.Name);
            if (tide != stated with { Name = tide.Name })
                throw new InputException(row.Where, $"{name} has another omega, nodal factor or argument on line {firstLine}.");

            long node = row.WholeNumber("node");
            var harmonic = new Harmonic(NotNegative(row, "amplitude_m"), double.DegreesToRadians(row.Number("phase_deg")));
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

    static Constituent ReadConstituent(CsvRow row) => new(
        row.Text("constituent"),
        NotNegative(row, "omega_rad_s"),
        NotNegative(row, "nodal_factor"),
        double.DegreesToRadians(row.Number("equilibrium_arg_deg")));

    static double NotNegative(CsvRow row, string column) =>
        row.Number(column) is >= 0 and var value ? value : throw row.Error(column, "zero or positive");
}
