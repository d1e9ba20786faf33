namespace HpcDg.Cli.Commands;

/// <summary>What follows the help of each command. A test parses every example, and fails for a command that has none.</summary>
internal static class Examples
{
    /// <summary>The first of a command also stands in the help of those above it.</summary>
    public static readonly Example[] All =
    [
        new("new", "tide", "Write tide.toml."),
        new("new", "chemistry --out smog.toml", "Choose the file's name."),
        new("run", "tide.toml", "Run into out/tide."),
        new("run", "tide.toml --out out/finer --set space.order=3 --set 'mesh.grid.cells=[64,40]'", "Run a variant on four ranks.", Ranks: 4),
        new("run", "tide.toml --restart latest --set time.end=172800", "Go on from where it stopped, to the end of the second day."),
        new("check", "tide.toml --set mesh.refine=2", "See what a finer mesh would cost."),
        new("report", "out/tide --observations gauges.csv", "Compare the stations with readings, even while the run goes on."),
        new("report", "out/tide --png --at 21600", "Write figures, with maps of the sixth hour."),
        new("mesh info", "fort.14", "List a mesh's size, boundaries and worst elements."),
        new("mesh partition", "fort.14 --parts 256 --out coast.h5", "Cut a large mesh for 256 ranks."),
        new("mesh partition", "coast.toml --parts 256 --out coast.h5", "The same for a case's mesh, with the sides that it joins."),
        new("import adcirc", "runs/inlet --out inlet.toml", "Make a case of runs/inlet/fort.14 and fort.15."),
        new("study convergence", "cases/standing-wave.toml --orders 1-3 --levels 3", "Measure the rate of convergence at three orders."),
        new("study convergence", "cases/chlorine.toml --dt 0.4,0.2,0.1", "Measure the order of a time scheme."),
        new("study solvers", "cases/solver-benchmark.toml --solvers gmres --preconditioners ilu0,p-multigrid", "Compare two preconditioners."),
        new("study scaling", "tide.toml --ranks 1,2,4 --set mesh.refine=2", "Measure strong and weak scaling here, and project it to 4096 ranks."),
        new("study scaling", "tide.toml --ranks 1,2,4 --set mesh.refine=2 --collect --latency 2 --bandwidth 1", "Project that for another network."),
        new("schema", "> case.schema.json", "Save the schema. A case then names it in its first line: #:schema ./case.schema.json"),
        new("doctor", "", "See that messages, files and partitions work on two ranks.", Ranks: 2),
        new("doctor", "--in /scratch/me", "Try writing on another file system."),
        new("launcher", "4", "See which mpiexec suits the MPI that was found."),
    ];

    /// <param name="words">Those that lead to a command; none for the program itself.</param>
    public static string For(string[] words)
    {
        string command = string.Join(' ', words);
        Example[] own = [.. All.Where(example => example.Command == command)];
        IEnumerable<Example> shown = own.Length > 0 ? own
            : All.Where(example => example.Command.Split(' ').Take(words.Length).SequenceEqual(words)).DistinctBy(example => example.Command);
        string text = $"Examples:{string.Concat(shown.Select(example => $"\n  # {example.Purpose}\n  {example}"))}";
        return words.Length > 0 ? text : $"""
            {text}

            On several cores: {Invocation.OnRanks("4")} COMMAND ...
            Exit status: 0 finished, 2 bad input, 3 the run failed, 4 stopped early at a checkpoint.
            """;
    }
}

/// <param name="Arguments">As a shell reads them.</param>
internal sealed record Example(string Command, string Arguments, string Purpose, int Ranks = 1)
{
    public override string ToString() => $"{(Ranks > 1 ? Invocation.OnRanks($"{Ranks}") : Invocation.Program)} {Command} {Arguments}".TrimEnd();
}
