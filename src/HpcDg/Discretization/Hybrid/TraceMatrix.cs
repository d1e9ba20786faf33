using HpcDg.Algebra;
using HpcDg.Discretization.Batches;
using HpcDg.Parallel;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Hybrid;

/// <summary>
/// The matrix of the traces, summed from those of the elements. What belongs to another rank's rows goes there in one message.
/// </summary>
internal sealed unsafe class TraceMatrix
{
    readonly BatchLayout layout;
    readonly Skeleton skeleton;
    readonly Dictionary<Side, int> outgoingStarts = [];
    readonly double[] outgoing, incoming;
    readonly IHaloExchange messages;

    /// <summary>Collective.</summary>
    public TraceMatrix(DgSpace space, Skeleton skeleton)
    {
        (layout, this.skeleton, Matrix) = (space.Layout, skeleton, new(space.Ranks, skeleton.Rows));
        int[] sent = new int[space.Ranks.Size], received = [.. skeleton.Borrowed.Select(blocks => blocks.Sum(block => block.Size))];
        int total = 0;
        foreach (Side side in skeleton.Lent)
        {
            int size = skeleton.BlocksOf(side).Sum(block => block.Size);
            (outgoingStarts[side], total) = (total, total + size);
            sent[skeleton[side].Id.Rank] += size;
        }
        (outgoing, incoming) = (new double[total], new double[received.Sum()]);
        messages = space.Ranks.Connect(
            [.. sent.Select((count, rank) => new Neighbour(rank, count, received[rank])).Where(other => other.Sent + other.Received > 0)]);
    }

    public BlockMatrix Matrix { get; }

    public void Clear()
    {
        Matrix.Clear();
        Array.Clear(outgoing);
    }

    /// <summary>Adds the matrices of a batch, whose columns each hold <paramref name="height"/> modes.</summary>
    public void Add(Batch batch, Lanes* local, int height)
    {
        for (int lane = 0; lane < batch.Count; lane++)
        {
            for (int face = 0; face < batch.Operator.Faces; face++)
                AddRow(batch, new(layout.Element(batch, lane), face), (double*)local + lane, height);
        }
    }

    /// <summary>Collective, after the last batch.</summary>
    public void Finish()
    {
        fixed (double* send = outgoing, receive = incoming)
        {
            messages.Start(send, receive);
            messages.Finish();
        }
        int next = 0;
        foreach (RemoteBlock[] fromRank in skeleton.Borrowed)
        {
            foreach (RemoteBlock block in fromRank)
            {
                foreach (ref double value in Matrix.Block(skeleton.RowOf(block.Row), block.Column.Number).Values) value += incoming[next++];
            }
        }
    }

    void AddRow(Batch batch, Side side, double* local, int height)
    {
        TraceBlock row = skeleton[side];
        if (row.Unknowns.Length == 0) return;
        bool isOwn = row.Block < skeleton.Rows.Count;
        for (int face = 0, start = isOwn ? 0 : outgoingStarts[side]; face < batch.Operator.Faces; face++)
        {
            TraceBlock column = skeleton[side with { Face = face }];
            if (column.Unknowns.Length == 0) continue;
            Span<double> values = isOwn ? Matrix.Block(row.Block, column.Id.Number).Values : outgoing.AsSpan(start);
            int next = 0;
            foreach (Unknown j in column.Unknowns)
            {
                double* entries = local + (long)Skeleton.Place(batch, face, j) * height * Width;
                foreach (Unknown i in row.Unknowns)
                    values[next++] += row.Sign(i) * column.Sign(j) * entries[Skeleton.Place(batch, side.Face, i) * Width];
            }
            start += next;
        }
    }
}
