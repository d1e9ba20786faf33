namespace HpcDg.Numerics;

/// <summary>The memory of the machine, or of the container or job that the run is in.</summary>
internal static class MachineMemory
{
    public static double Bytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>Null if so many bytes fit, and otherwise the words that follow "needs".</summary>
    public static string? Shortage(double needed) => needed > Bytes ? $"over {needed / 1e9:F1} GB, and this machine has {Bytes / 1e9:F1} GB" : null;
}
