namespace HpcDg.Output.Previews;

/// <summary>Frames are short-lived. Beside a large mesh the collector would let hundreds of megabytes of them pile up.</summary>
internal static class Litter
{
    const int LargeFrame = 100_000;

    /// <summary>Collects what making a frame has left behind, if that is much.</summary>
    public static void ClearAfter(Frame frame)
    {
        if (frame.Values.Length * frame.Values[0].Length > LargeFrame) GC.Collect();
    }
}
