using System.Runtime.InteropServices;

namespace HpcDg.Numerics;

/// <summary>A stage streams through a dozen arrays at once, and small pages would make it wait for the address translation.</summary>
internal static unsafe partial class HugePages
{
    const nuint Size = 2 << 20;
    const int LinuxAdvice = 14;

    /// <summary>Asks for the whole huge pages inside a block that has not been touched yet. A refusal costs only speed.</summary>
    public static void Request(void* start, nuint bytes)
    {
        nuint first = ((nuint)start + Size - 1) / Size * Size, end = ((nuint)start + bytes) / Size * Size;
        if (OperatingSystem.IsLinux() && end > first) _ = Advise(first, end - first, LinuxAdvice);
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint bytes, int advice);
}
