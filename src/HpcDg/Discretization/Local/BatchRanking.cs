using HpcDg.Discretization.Batches;

namespace HpcDg.Discretization.Local;

/// <summary>Some batches by falling level, so that those at or above any level are one span.</summary>
internal sealed class BatchRanking(Batch[] batches)
{
    readonly Batch[] ranked = new Batch[batches.Length];
    readonly int[] ends = new int[Levels.Finest + 2];

    public ReadOnlySpan<Batch> From(int level) => ranked.AsSpan(..ends[level]);

    /// <param name="levels">By <see cref="Batch.Index"/>.</param>
    public void Sort(byte[] levels)
    {
        Array.Clear(ends);
        foreach (Batch batch in batches) ends[levels[batch.Index]]++;
        for (int level = Levels.Finest, start = 0; level >= 0; level--) (ends[level], start) = (start, start + ends[level]);
        foreach (Batch batch in batches) ranked[ends[levels[batch.Index]]++] = batch;
    }
}
