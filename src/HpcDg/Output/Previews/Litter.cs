namespace HpcDg.Output.Previews;

/// <summary>Frames are large and short-lived. Beside a large mesh the collector would let hundreds of megabytes of them pile up.</summary>
internal sealed class Litter
{
    const long MostBytes = 8 << 20;

    long allocated = GC.GetAllocatedBytesForCurrentThread();

    /// <summary>Collects, if much has been allocated since it last did.</summary>
    public void Clear()
    {
        if (GC.GetAllocatedBytesForCurrentThread() - allocated < MostBytes) return;
        GC.Collect();
        allocated = GC.GetAllocatedBytesForCurrentThread();
    }
}
