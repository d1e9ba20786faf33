using System.Diagnostics;

namespace HpcDg.Cases;

/// <summary>What the command line asks of a run, beyond the case itself.</summary>
/// <param name="Folder">Where the results go.</param>
/// <param name="Restart">A checkpoint file, or "latest" for the folder's newest; null for a fresh run.</param>
/// <param name="Overwrite">Whether a fresh run may replace results that it would otherwise refuse to touch.</param>
internal sealed record RunRequest(string Folder, string? Restart, bool Overwrite)
{
    /// <summary>Cancelled on any one rank, it stops all of them at a checkpoint.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>Called on the root once the summary is written, with any fault that has cut the report's samples short. Without it none are taken.</summary>
    public Action<ReportSettings, string?>? Reporter { get; init; }

    /// <summary>The timestamp from which the wall limit counts.</summary>
    public long Launched { get; init; } = Stopwatch.GetTimestamp();
}
