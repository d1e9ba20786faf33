namespace HpcDg.Algebra.Factors;

/// <summary>
/// Blocks that cut every closed path of a flow. Without them the rest can be put in the order of the flow, and fill appears only between
/// a block and the part of the cut that feeds it. A greedy order cuts in many places instead, and fills several times as much.
/// </summary>
internal static class FlowCut
{
    // A block is downstream of another that weighs this many times more on it than it does in return.
    const float OneWay = 3;

    /// <summary>The cut in the order in which it grew, where the blocks that are held back anyway cut the flow already.</summary>
    public static List<int> Of(Couplings graph, Predicate<int> held)
    {
        var waiting = new int[graph.Count];
        var passed = new bool[graph.Count];
        Stack<int> ready = [];
        Queue<int> reached = [];
        for (int block = 0; block < graph.Count; block++)
        {
            foreach (Link link in graph.Links(block)) waiting[block] += IsUpstream(link) ? 1 : 0;
            if (waiting[block] == 0 || held(block)) ready.Push(block);
        }

        List<int> cut = [];
        for (int unreached = 0; ;)
        {
            while (ready.TryPop(out int block)) Pass(block);
            while (reached.TryPeek(out int block) && passed[block]) reached.Dequeue();
            while (unreached < graph.Count && passed[unreached]) unreached++;
            if (unreached == graph.Count) return cut;

            // The block that has waited longest is next to the cut, which therefore grows across the flow.
            cut.Add(reached.TryPeek(out int oldest) ? Awaited(oldest) : unreached);
            ready.Push(cut[^1]);
        }

        void Pass(int block)
        {
            if (passed[block]) return;
            passed[block] = true;
            foreach (Link link in graph.Links(block))
            {
                if (!(link.Outgoing > OneWay * link.Incoming)) continue;
                if (--waiting[link.Neighbour] == 0) ready.Push(link.Neighbour);
                else reached.Enqueue(link.Neighbour);
            }
        }

        int Awaited(int block)
        {
            foreach (Link link in graph.Links(block))
            {
                if (IsUpstream(link) && !passed[link.Neighbour]) return link.Neighbour;
            }
            return block;
        }
    }

    static bool IsUpstream(Link link) => link.Incoming > OneWay * link.Outgoing;
}
