using System.Numerics;
using HpcDg.Meshes;
using HpcDg.Messages;

namespace HpcDg.Cases.Adcirc;

/// <summary>Reads what drives the boundaries, from fort.15, fort.19 and fort.20, and writes it as [water.boundary].</summary>
/// <param name="draft">The mesh in the units of its file.</param>
/// <param name="present">The boundaries that have edges.</param>
internal sealed class BoundaryTables(Fort15 run, MeshDraft draft, IReadOnlyList<string> present, CaseText text, Omissions omissions)
{
    const string TideColumns = "constituent,omega_rad_s,nodal_factor,equilibrium_arg_deg,node,amplitude_m,phase_deg";

    static readonly (int[] Types, string What)[] Unusual =
    [
        ([3, 13, 23], "flow over the outer weirs {0}. They are walls."),
        ([4, 24, 64, 5, 25], "flow over or through the barriers {0}. They are walls."),
        ([10, 11, 12, 13, 112], "no slip along {0}. The water slips freely."),
        ([40, 41], "the velocity without a gradient across {0}. They are walls."),
        ([32, 52, 152], "the radiation of waves through {0}, and any elevation given there. Only the flow is imposed."),
        ([102, 112, 122, 152], "the salinity and temperature of the rivers {0}."),
    ];

    readonly NodeString[] open = [.. draft.Strings.Where(list => list.Type is null)];
    readonly NodeString[] flowing = [.. draft.Strings.Where(list => list.HasFlow)];

    /// <param name="file">The fort.15, before NBFR. It is left before NOUTE.</param>
    /// <param name="level">The name of the level about which the sea moves, if any.</param>
    public void Write(FortranFile file, string folder, string? level)
    {
        WriteElevations(file, Path.Combine(folder, "fort.19"), level);
        file.Number("ANGINN");
        if (FortranFile.StartsWithNumbers(file.Rest, 1))
            throw file.Error($"expected ANGINN alone. Has each tide a line for just the {open.Sum(list => list.Nodes.Count)} open nodes of fort.14?");
        if (flowing.Length > 0) WriteFlows(file, Path.Combine(folder, "fort.20"));
        foreach (NodeString list in draft.Strings.Where(list => list.Type == 30)) Begin(list, "radiation");
        foreach ((int[] types, string what) in Unusual)
        {
            if (draft.Strings.Where(list => types.Contains(list.Type ?? -1)).ToArray() is [var first, ..] lists)
                omissions.Add(first.Where, what.Replace("{0}", Wording.Names(lists.Select(list => list.Name))));
        }
    }

    void WriteElevations(FortranFile file, string seriesPath, string? level)
    {
        List<Tide> tides = Tide.ReadList(file, file.Option("NBFR", 0, Tide.Most), "AMIG, FF, FACE", run.Reference);
        BoundarySeries? series = open.Length > 0 && File.Exists(seriesPath) ? new(seriesPath, open, run, omissions) : null;
        if (open.Length > 0 && tides.Count == 0 && series is null) omissions.Add(file.Where, "the elevations of fort.19, which is not there. They are 0.");
        ILookup<NodeString, Row> rows = ReadRows(file, tides, open, _ => "EMO, EFA");
        foreach (NodeString list in open)
        {
            if (Begin(list, "elevation") is not { } table) continue;
            string? value = series?.Mean(list, Widths(list), text), ramp = tides.Count > 0 || series is not null ? run.Ramps.Elevation : null;
            if (tides.Count > 0) text.Set(table, "tides", text.AddTable(list.Name, TideColumns, TideRows(list, rows[list])));

            // ADCIRC does not ramp the level of the sea, and a boundary here ramps all that it is given.
            bool undoesRamp = level is not null && ramp is not null;
            if (undoesRamp) ramp = $"max({ramp}, 1e-12)";
            string[] terms = [.. new[] { value, undoesRamp ? $"{level} / {ramp}" : level }.OfType<string>()];
            if (terms.Length > 0 || tides.Count == 0)
                text.Set(table, "value", CaseText.Formula(string.Join(" + ", terms.DefaultIfEmpty("0"))), undoesRamp ? $"{level} is not ramped" : null);
            if (ramp is not null) text.Set(table, "ramp", CaseText.Formula(ramp));
        }
    }

    /// <summary>A boundary that closes on itself lists a node twice. ADCIRC lets the later line win.</summary>
    string[] TideRows(NodeString list, IEnumerable<Row> rows) =>
    [
        .. from same in rows.GroupBy(row => (row.Tide, Node: list.Nodes[row.Place]))
           let row = same.Last()
           select $"{row.Tide.Name},{row.Tide.Omega},{row.Tide.NodalFactor},{row.Tide.Argument},{draft.Numbers[same.Key.Node]},"
               + $"{Math.Abs(row.Amplitude)},{(row.Amplitude < 0 ? row.Phase + 180 : row.Phase)}",
    ];

    void WriteFlows(FortranFile file, string seriesPath)
    {
        int count = file.Option("NFFR", -1, Tide.Most);
        SourceLine where = file.Where;
        BoundarySeries? series = count <= 0 && File.Exists(seriesPath) ? new(seriesPath, flowing, run, omissions) : null;
        if (count <= 0 && series is null)
        {
            omissions.Add(where, $"the flows of fort.20, which is not there. Walls stand for {Wording.Names(flowing.Select(list => list.Name))}.");
            return;
        }
        if (count < 0) omissions.Add(where, "the start of fort.20 at the hot start (NFFR = -1). It starts at STATIM.");
        List<Tide> tides = Tide.ReadList(file, count, "FAMIGT, FFF, FFACE", run.Reference);
        ILookup<NodeString, Row> rows = ReadRows(file, tides, flowing, list => list.Type == 32 ? "QNAM, QNPH, ENAM, ENPH" : "QNAM, QNPH");
        foreach (NodeString list in flowing)
        {
            if (Begin(list, "discharge") is not { } table) continue;
            double[] widths = Widths(list);
            string[] terms = series is null
                ? [.. rows[list].GroupBy(row => row.Tide, (tide, same) => Flow(tide, same, widths))]
                : [series.Total(list, widths, text)];
            text.Set(table, "value", CaseText.Formula(terms), "m3/s");
            if (run.Ramps.Flux is { } ramp) text.Set(table, "ramp", CaseText.Formula(ramp));
        }
        omissions.Add(where, $"the flow at each node of {Wording.Names(flowing.Select(list => list.Name))}. Each total is kept, and shared as depth^(5/3).");
    }

    static string Flow(Tide tide, IEnumerable<Row> rows, double[] widths)
    {
        Complex total = tide.NodalFactor * rows.Aggregate(
            Complex.Zero, (sum, row) => sum + Complex.FromPolarCoordinates(widths[row.Place] * row.Amplitude, double.DegreesToRadians(row.Phase)));
        return tide.Omega == 0
            ? $"{total.Magnitude * Math.Cos(double.DegreesToRadians(tide.Argument) - total.Phase):G12}"
            : $"{total.Magnitude:G12} * cos({tide.Angle(double.RadiansToDegrees(total.Phase))})";
    }

    /// <summary>For each constituent a label, and then a line for each node of each boundary.</summary>
    static ILookup<NodeString, Row> ReadRows(FortranFile file, List<Tide> tides, NodeString[] lists, Func<NodeString, string> names)
    {
        List<(NodeString List, Row Row)> rows = [];
        foreach (Tide tide in tides)
        {
            Tide.ReadName(file, []);
            foreach (NodeString list in lists)
            {
                for (int place = 0; place < list.Nodes.Count; place++)
                {
                    double[] values = file.Numbers(names(list));
                    rows.Add((list, new(tide, place, values[0], values[1])));
                }
            }
        }
        return rows.ToLookup(entry => entry.List, entry => entry.Row);
    }

    /// <summary>The length in metres that each node stands for: half of the edge on each side of it.</summary>
    double[] Widths(NodeString list)
    {
        (double X, double Y)[] places = [.. list.Nodes.Select(node => run.ToPlane(draft.Vertices[node].X, draft.Vertices[node].Y))];
        return [.. places.Select((_, k) => (Distance(k, Math.Max(k - 1, 0)) + Distance(k, Math.Min(k + 1, places.Length - 1))) / 2)];

        double Distance(int a, int b) => double.Hypot(places[a].X - places[b].X, places[a].Y - places[b].Y);
    }

    /// <summary>Returns the name of the boundary's table, or null if there is nothing for a condition to act on.</summary>
    string? Begin(NodeString list, string type)
    {
        if (!present.Contains(list.Name))
        {
            omissions.Add(list.Where, $"the condition on '{list.Name}', which has no edge of its own on the boundary of the mesh.");
            return null;
        }
        text.Set($"water.boundary.{list.Name}", "type", CaseText.Quoted(type));
        return $"water.boundary.{list.Name}";
    }

    /// <param name="Place">Which of its boundary's nodes it is for.</param>
    sealed record Row(Tide Tide, int Place, double Amplitude, double Phase);
}
