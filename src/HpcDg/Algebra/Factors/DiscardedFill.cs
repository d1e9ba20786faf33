namespace HpcDg.Algebra.Factors;

/// <summary>
/// The minimum-discarded-fill order (Persson and Peraire 2008, SIAM J. Sci. Comput. 30, 2709): always eliminate next the block whose
/// fill would be least. It follows a flow where there is one, and lines of strong diffusion where there are those.
/// </summary>
internal static class DiscardedFill
{
    /// <summary>Orders the blocks that are not held back. A cut across closed streamlines comes last.</summary>
    public static int[] Order(Couplings graph, Predicate<int> held)
    {
        // Fill towards the last blocks is what the factors are meant to keep, so it does not count as discarded.
        List<int> cut = FlowCut.Of(graph, held);
        bool[] done = [.. Enumerable.Range(0, graph.Count).Select(block => held(block))];
        foreach (int block in cut) done[block] = true;

        var fills = new float[graph.Count];
        var queue = new PriorityQueue<int, long>(graph.Count);
        var order = new List<int>(graph.Count);
        for (int block = 0; block < graph.Count; block++) Enqueue(block);
        while (queue.TryDequeue(out int block, out _))
        {
            // A block's fill only falls, so its newest entry comes out first.
            if (done[block]) continue;
            done[block] = true;
            order.Add(block);
            foreach (Link link in graph.Links(block))
            {
                if (!done[link.Neighbour] && fills[link.Neighbour] > 0) Enqueue(link.Neighbour);
            }
        }
        return [.. order, .. cut];

        void Enqueue(int block)
        {
            if (done[block]) return;
            float incoming = 0, outgoing = 0, fill = 0;
            foreach (Link link in graph.Links(block))
            {
                if (done[link.Neighbour]) continue;
                float from = link.Incoming * link.Incoming, to = link.Outgoing * link.Outgoing;
                fill += from * outgoing + to * incoming;
                (incoming, outgoing) = (incoming + from, outgoing + to);
            }
            fills[block] = fill;

            // Positive floats sort as their bits do. Ties go to the lower number, which keeps neighbours near in memory.
            queue.Enqueue(block, ((long)BitConverter.SingleToInt32Bits(fill) << 32) + block);
        }
    }
}
