namespace HpcDg.Algebra.Matrices;

internal static class Offsets
{
    /// <summary>Where each of consecutive runs starts, and then where the last ends.</summary>
    public static int[] Of(IEnumerable<int> sizes)
    {
        List<int> starts = [0];
        foreach (int size in sizes) starts.Add(checked(starts[^1] + size));
        return [.. starts];
    }
}
