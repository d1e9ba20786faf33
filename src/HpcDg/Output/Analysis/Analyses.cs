using System.Text.Json.Nodes;
using HpcDg.Discretization;
using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Numerics;
using HpcDg.Parallel;

namespace HpcDg.Output.Analysis;

/// <summary>What the analyses of a run came to: entries for the summary, and lines for the terminal.</summary>
internal sealed record Findings(JsonObject Entries, List<string> Lines);

/// <summary>Follows the water through every step of a run. All but <see cref="Sample"/> is collective.</summary>
internal sealed class Analyses
{
    const string HighestView = "highest", HarmonicView = "harmonics", HarmonicTable = "harmonics.csv";

    readonly AnalysisSettings settings;
    readonly StationSet stations;
    readonly IEquations equations;
    readonly HighWater? highWater;
    readonly StationHighs? stationHighs;
    readonly Harmonics? harmonics;

    public Analyses(AnalysisSettings settings, IEquations equations, StationSet stations, bool isLinear)
    {
        (this.settings, this.stations, this.equations) = (settings, stations, equations);
        if (settings.Highest) (highWater, stationHighs) = (new(equations, isLinear), new(stations, equations));
        if (settings.Harmonics is not { } wanted) return;
        harmonics = equations.Space.Ranks.Together(() =>
            MachineMemory.Shortage(64.0 * equations.Space.Rows * Harmonics.Length(wanted)) is { } shortage
                ? throw new InputException(wanted.Where, $"the harmonic analysis needs {shortage}. Use fewer constituents or more machines.")
                : new Harmonics(wanted, equations, isLinear));
    }

    public static IEnumerable<string> Files => [.. FieldFiles.NamesOf(HighestView), .. FieldFiles.NamesOf(HarmonicView), HarmonicTable];

    public IReadOnlyList<NodalRecord> Records => [.. new NodalRecord?[] { highWater, harmonics }.OfType<NodalRecord>()];

    /// <summary>Brings the equations up to date, if they are not the ones that are stepped.</summary>
    public Action? Refresh { get; init; }

    MeshPart Mesh => equations.Solution.Mesh;

    /// <summary>What can be told before a run that is to end at a given time.</summary>
    public List<string> Warnings(double end) =>
    [
        .. settings.Regions.Where(region => !highWater!.HasLand(region))
            .Select(region => $"{region.Where}: the region '{region.Name}' has no node that starts dry, so it will have no run-up."),
        .. Doubts(end).OfType<string>().Select(doubt => $"{harmonics!.Settings.Where}: {doubt}."),
    ];

    /// <param name="resumed">The checkpoint that was loaded, if any.</param>
    public void Begin(double time, RunClock? resumed)
    {
        Refresh?.Invoke();
        highWater?.Begin(time, resumed);
        stationHighs?.Begin(time, resumed);
        harmonics?.Begin(resumed);
    }

    /// <summary>Goes on from the analyses of an earlier wiring, in place of <see cref="Begin"/>.</summary>
    public void Succeed(Analyses earlier, double time, long steps, Action<NodalRecord, NodalRecord> carry)
    {
        Dictionary<string, double> carried = [];
        earlier.Save(carried);
        foreach ((NodalRecord before, NodalRecord after) in earlier.Records.Zip(Records)) carry(before, after);
        Begin(time, new(time, steps, carried));
    }

    public void Sample(double time)
    {
        Refresh?.Invoke();
        highWater?.Sample(time);
        stationHighs?.Sample(time);
        harmonics?.Sample(time);
    }

    public void Save(Dictionary<string, double> carried)
    {
        highWater?.Save(carried);
        stationHighs?.Save(carried);
        harmonics?.Fit.Save(carried);
    }

    public Findings Report(RunFolder folder, double time)
    {
        var findings = new Findings([], []);
        if (highWater is not null) ReportHighest(highWater, findings);
        if (harmonics is not null) ReportHarmonics(harmonics, findings, folder, time);
        if (highWater is not null) folder.WriteView(HighestView, highWater, time);
        if (harmonics is not null) folder.WriteView(HarmonicView, harmonics, time);
        return findings;
    }

    string?[] Doubts(double until) => [.. harmonics?.Settings.Constituents.Select(tide => harmonics.Fit.Doubt(tide, until)) ?? []];

    void ReportHighest(HighWater record, Findings findings)
    {
        findings.Entries["highest"] = Json.Table(
            ("since", record.Since),
            ("eta", Tell($"Highest elevation since t = {record.Since:G9}", "m", record.HighestElevation())),
            ("speed", Tell("Highest speed", "m/s", record.HighestSpeed())),
            ("runup", Tell("Run-up", "m", record.RunUp(null))),
            ("regions", Json.Table(settings.Regions.Select(region => (region.Name, Tell($"Run-up in {region.Name}", "m", record.RunUp(region)))))),
            ("stations", stationHighs!.ToJson()));

        JsonNode? Tell(string what, string unit, Peak? peak)
        {
            if (peak is not null) findings.Lines.Add($"{what}: {peak.Value.Describe(unit, Mesh)}");
            return peak?.ToJson(Mesh);
        }
    }

    void ReportHarmonics(Harmonics record, Findings findings, RunFolder folder, double time)
    {
        string? failure = record.Solve() ? null : $"{record.Fit.Samples} samples are too few, or too close together, for a fit";
        string?[] doubts = Doubts(time);
        var table = new StationHarmonics(record, stations, equations.Space.Ranks);
        if (stations.All.Count > 0) folder.WriteText(HarmonicTable, $"{string.Join('\n', table.Csv(doubts, failure))}\n");
        findings.Entries["harmonics"] = Json.Table(
            ("start", record.Settings.Start), ("end", Math.Min(time, record.Settings.End)), ("samples", record.Fit.Samples),
            ("constituents", Json.Table(record.Settings.Constituents.Select((tide, k) =>
                (tide.Name, (JsonNode?)Json.Table(("omega", tide.Omega), ("warning", failure ?? doubts[k])))))),
            ("stations", table.ToJson()));
        findings.Lines.AddRange((failure is null ? doubts.OfType<string>() : [failure]).Select(doubt => $"Harmonic analysis: {doubt}."));
    }
}
