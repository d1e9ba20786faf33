using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

/// <summary>A run of a <see cref="KnownSolution"/>: stations at every step, fields every 2 steps, checkpoints every 3.</summary>
internal sealed record KnownRun(string Folder)
{
    public const double StepLength = 0.1;

    public int End { get; init; } = 12;

    public string? Restart { get; init; }

    public bool Overwrite { get; init; }

    /// <summary>Whether the run ends as a kill would end it, with no last checkpoint and no summary.</summary>
    public bool Killed { get; init; }

    public Func<Communicator, KnownSolution> Solution { get; init; } = ranks => new(ranks);

    public Dictionary<string, string> Identity { get; init; } = new() { ["space.order"] = "3", ["water.gravity"] = "9.81" };

    /// <summary>The second lies on the edge between elements 2 and 3.</summary>
    public Station[] Stations { get; init; } = [At("a", 0.5, 0.5), At("edge", 2, 0.5), At("b", 2.25, 0.75)];

    public List<string> Notes { get; } = [];

    public FieldSettings Formats => new(Enum.GetValues<FieldFormat>(), new(0, End / 2 * 2 * StepLength, 2 * StepLength));

    public static Station At(string name, double x, double y) => new(name, x, y, new SourceLine("case.toml", 7));

    public static RunClock Clock(long steps) => new(steps * StepLength, steps, new Dictionary<string, double>
    {
        ["zero"] = -0.0,
        ["limit"] = double.PositiveInfinity,
        ["inflow"] = steps / 3.0,
    });

    public RunFolder Open(KnownSolution solution, Communicator ranks)
    {
        var subject = new Subject(solution, solution, [], StationSet.Locate(Stations, solution, ranks));
        return RunFolder.Open(Folder, Restart, Overwrite, new("title = \"Tromsø\"\n", Identity), Formats, () => subject, ranks, Notes.Add);
    }

    /// <summary>Returns the clock from which it resumed.</summary>
    public RunClock? Go(Communicator? ranks = null)
    {
        ranks ??= new SingleRank();
        KnownSolution solution = Solution(ranks);
        using RunFolder folder = Open(solution, ranks);
        folder.Begin();
        for (long step = folder.Resumed?.Steps ?? 0; ; step++, solution.Step())
        {
            folder.WriteStations(step * StepLength);
            if (step % 2 == 0) folder.WriteFields(step * StepLength);
            if (step % 3 == 0 && step > 0) folder.WriteCheckpoint(Clock(step));
            if (step == End) break;
        }
        if (Killed) return folder.Resumed;
        folder.WriteCheckpoint(Clock(End));
        folder.WriteSummary("""{ "status": "finished" }""");
        return folder.Resumed;
    }
}
