using HpcDg.Meshes;

namespace HpcDg.Cases.Data;

/// <summary>All of [data].</summary>
internal sealed class CaseData(DataFile[] files)
{
    readonly Series[] series = [.. files.OfType<Series>()];

    /// <summary>In the order of the case.</summary>
    public IReadOnlyList<DataFile> Files => files;

    /// <summary>Checks the data against the mesh and the time of a run. No formula is evaluated before.</summary>
    public void Fit(Ground ground, TimeSettings time) => Array.ForEach(files, file => file.Fit(ground, time));

    /// <summary>The first bend of any series between two times, or else the later. A step that ends there has smooth forcing throughout.</summary>
    public double NextBend(double after, double before)
    {
        foreach (Series one in series) before = one.NextBend(after, before);
        return before;
    }

    /// <summary>Whether a key of the case's identity has changed only by rows added to the end of a series.</summary>
    public bool Extends(string key, string earlier) => Array.Exists(series, one => key == $"{one.Request.Key}.series" && one.Extends(earlier));
}
