using HpcDg.Cases;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Tests.Support;

/// <summary>Runs a case in this process, on one rank. Each override is KEY=VALUE, as given to <c>--set</c>.</summary>
internal static class Solver
{
    /// <summary>Runs the text of a case in a folder of its own, without writing fields.</summary>
    public static Results Run(string text, params string[] overrides)
    {
        using var folder = new TemporaryFolder();
        return Run(folder.Write("case.toml", text), new RunRequest(folder.File("out"), null, false), ["output.formats=[]", .. overrides]);
    }

    public static Results Run(string file, RunRequest request, params string[] overrides)
    {
        var record = new RunRecord();
        RunSummary summary = Runner.Run(CaseReader.Read(file, overrides), request, new SingleRank(), record);
        string stations = Path.Combine(request.Folder, "stations.csv");
        return new(summary, File.Exists(stations) ? File.ReadAllText(stations) : "", record);
    }
}

/// <summary>What a run told its observer.</summary>
internal sealed class RunRecord : IRunObserver
{
    long allocated;

    public List<string> Notes { get; } = [];

    /// <summary>The steps in which this thread allocated. The first may, and so may each that ends at an output.</summary>
    public int AllocatingSteps { get; private set; }

    public void Note(string text) => Notes.Add(text);

    public void Start(string title, double start, double now, double end) => allocated = GC.GetAllocatedBytesForCurrentThread();

    public void Advance(double time, long steps)
    {
        long before = allocated;
        allocated = GC.GetAllocatedBytesForCurrentThread();
        if (allocated != before) AllocatingSteps++;
    }
}
