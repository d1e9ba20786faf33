using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpcDg.Algebra;
using HpcDg.Discretization;
using HpcDg.Output.Analysis;
using HpcDg.Time;
using static HpcDg.Output.Json;

namespace HpcDg.Output;

/// <summary>Each of the four amounts is summed on its own, so the residual is a real check.</summary>
internal sealed record Budget(string Name, double Initial, double Final, double Inflow, double Sources)
{
    public double Residual => Largest == 0 ? 0 : Math.Abs(Final - Initial - Inflow - Sources) / Largest;

    double Largest => new[] { Initial, Final, Inflow, Sources }.Max(Math.Abs);
}

/// <summary>Seconds on the slowest rank; the phases are means over the ranks.</summary>
internal sealed record Timing(double Setup, double Stepping, double Output, double NsPerNodeStage, IReadOnlyList<(string Name, double Seconds)> Phases);

/// <summary>The content of <c>summary.json</c>. A failed run has an error, and no fields or budgets.</summary>
internal sealed record RunSummary(string Status, string Title, double Time, long Steps, long Elements, long Nodes, Timing Timing, long[] PeakBytes)
{
    static readonly JsonSerializerOptions Style = new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public string? Error { get; init; }

    public StopCause StoppedBy { get; init; }

    public bool IsStopped => StoppedBy != StopCause.None;

    public IReadOnlyList<(string Name, FieldStatistics Statistics)> Fields { get; init; } = [];

    public IReadOnlyList<Budget> Budgets { get; init; } = [];

    public IReadOnlyList<RankLoad> Loads { get; init; } = [];

    /// <summary>Reasons to distrust the results, each with its remedy.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Null for an explicit run.</summary>
    public SolverStatistics? Solver { get; init; }

    /// <summary>Null unless the case asks for highest values or harmonics.</summary>
    public Findings? Findings { get; init; }

    /// <summary>Null unless the run adapts.</summary>
    public JsonObject? Adapt { get; init; }

    public string ToJson()
    {
        JsonObject json = Table(
            ("status", Status), ("title", Title), ("time", Time), ("steps", Steps), ("ranks", PeakBytes.Length), ("elements", Elements), ("nodes", Nodes),
            ("fields", Table(Fields.Select(field => (field.Name, (JsonNode?)ToJson(field.Statistics))))),
            ("budgets", Table(Budgets.Select(b => (b.Name, (JsonNode?)Numbers(
                ("initial", b.Initial), ("final", b.Final), ("inflow", b.Inflow), ("sources", b.Sources), ("residual", b.Residual)))))),
            ("timing", Table(
                ("setup_s", Timing.Setup), ("stepping_s", Timing.Stepping), ("output_s", Timing.Output), ("phases", Numbers(Timing.Phases)),
                ("ns_per_node_stage", Timing.NsPerNodeStage))),
            ("memory", Table(("peak_bytes", List(PeakBytes)))),
            ("per_rank", new JsonArray([.. Loads.Select(load => load.ToJson())])));
        if (Solver is { } s)
        {
            json["solver"] = Numbers(
                ("solves", s.Solves), ("iterations_max", s.IterationsMax), ("iterations_mean", s.IterationsMean), ("residual_max", s.ResidualMax));
        }
        foreach ((string key, JsonNode? entry) in Findings?.Entries ?? []) json[key] = entry?.DeepClone();
        if (Adapt is not null) json["adapt"] = Adapt.DeepClone();
        if (IsStopped) json["stopped_by"] = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{StoppedBy}");
        if (Warnings.Count > 0) json["warnings"] = new JsonArray([.. Warnings.Select(text => (JsonNode)text)]);
        if (Error is not null) json["error"] = Error;
        return json.ToJsonString(Style) + "\n";
    }

    public IEnumerable<string> Describe()
    {
        int width = Fields.Select(field => field.Name.Length).Append("field".Length).Max();
        string Row(string name, params string[] cells) => name.PadRight(width) + string.Concat(cells.Select(cell => cell.PadLeft(14)));

        bool hasErrors = Fields.Any(field => field.Statistics.Error is not null);
        string when = $"at t = {Time:G9} after {Steps:N0} steps, in {Timing.Setup + Timing.Stepping + Timing.Output:F1} s";
        if (IsStopped)
        {
            yield return $"Stopped by {(StoppedBy == StopCause.Signal ? "a signal" : "the wall limit")} {when}. Go on with --restart latest.";
            yield break;
        }
        yield return $"Finished {when}.";
        yield return Row("field", [.. Nodes == 1 ? ["at the end"] : (string[])["min", "mean", "max"], hasErrors ? "L2 error" : ""]).TrimEnd();
        foreach ((string name, FieldStatistics s) in Fields)
        {
            double[] values = Nodes == 1 ? [s.Mean] : [s.Min, s.Mean, s.Max];
            yield return Row(name, [.. values.Select(value => $"{value:G6}"), $"{s.Error?.L2:G4}"]).TrimEnd();
        }
        yield return $"Budget residuals: {string.Join(", ", Budgets.Select(budget => $"{budget.Name} {budget.Residual:G2}"))}";
        foreach (string line in Findings?.Lines ?? []) yield return line;
        if (Solver is { } solver)
        {
            yield return $"Linear solves: {solver.Solves:N0}, of {solver.IterationsMean:0.#} iterations on average and {solver.IterationsMax} at most, "
                + $"to a residual of {solver.ResidualMax:G2} or less";
        }
    }

    static JsonObject ToJson(FieldStatistics s)
    {
        JsonObject json = Numbers(("min", s.Min), ("max", s.Max), ("mean", s.Mean), ("cell_min", s.CellMin), ("cell_max", s.CellMax));
        if (s.Error is { } error) json["error"] = ToJson(error);
        if (s.UnprocessedError is { } unprocessed) json["error_unprocessed"] = ToJson(unprocessed);
        return json;
    }

    static JsonObject ToJson(ErrorNorms error) => Numbers(("l1", error.L1), ("l2", error.L2), ("linf", error.Linf));
}
