namespace HpcDg.Output.Previews;

/// <summary>The report of a run, and what the run keeps in <c>report/</c> to make it from. Any other file there is the user's.</summary>
internal sealed class ReportFiles(string results)
{
    public const string PageName = "report.html", ComparisonName = "comparison.csv";

    public string Results => results;

    public string Page => Path.Combine(results, PageName);

    public string Comparison => Path.Combine(results, ComparisonName);

    public string Stations => Path.Combine(results, "stations.csv");

    public string Summary => Path.Combine(results, "summary.json");

    public string Folder { get; } = Path.Combine(results, "report");

    public string Outline => Path.Combine(Folder, "run.json");

    public string History => Path.Combine(Folder, "history.csv");

    public string Observations => Path.Combine(Folder, "observations.csv");

    /// <summary>In the order of time.</summary>
    public List<FrameName> Frames()
    {
        List<FrameName> frames = [];
        foreach (string path in Find("frame-*.bin"))
        {
            if (FrameName.Parse(Path.GetFileName(path)) is { } frame) frames.Add(frame);
        }
        frames.Sort((a, b) => a.Time != b.Time ? a.Time.CompareTo(b.Time) : a.Occasion - b.Occasion);
        return frames;
    }

    public Frame? Read(FrameName name) => SealedFile.Read(Path.Combine(Folder, name.File), Frame.Read);

    public Surface? SurfaceOf(FrameName name) => SealedFile.Read(SurfacePath(name), Surface.Read);

    /// <summary>Frames on the same surface share its file.</summary>
    public void Write(FrameName name, Surface surface, Frame frame)
    {
        if (!File.Exists(SurfacePath(name))) SealedFile.Write(SurfacePath(name), surface.Write);
        SealedFile.Write(Path.Combine(Folder, name.File), frame.Write);
    }

    /// <summary>Removes some frames, the surfaces that no frame lies on, and what a kill has left half written.</summary>
    public void Drop(Predicate<FrameName> isUnwanted)
    {
        HashSet<string> used = [];
        foreach (FrameName frame in Frames())
        {
            if (isUnwanted(frame)) File.Delete(Path.Combine(Folder, frame.File));
            else used.Add(SurfacePath(frame));
        }
        foreach (string path in Find("surface-????????????????.bin").Except(used).Concat(Find($"*-*.bin{Disk.PartialSuffix}"))) File.Delete(path);
    }

    string SurfacePath(FrameName name) => Path.Combine(Folder, $"surface-{name.Surface.ToString("x16")}.bin");

    string[] Find(string pattern) => Directory.Exists(Folder) ? Directory.GetFiles(Folder, pattern) : [];
}
