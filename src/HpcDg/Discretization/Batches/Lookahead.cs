using System.Runtime.CompilerServices;
using HpcDg.Numerics;
using static HpcDg.Numerics.LaneArithmetic;

namespace HpcDg.Discretization.Batches;

/// <summary>
/// Fetches what the coming batches will need and no stream brings. A space-filling curve keeps most neighbours close, but each
/// of the others would stall a gather. Every batch fetches the same number of their rows, so that no branch is mispredicted.
/// </summary>
internal sealed unsafe class Lookahead
{
    /// <summary>A smaller state stays in cache.</summary>
    public const int LeastRows = 4096;

    const int RowsPerBatch = 4, BatchesEarly = 3, MostWaiting = 16 * RowsPerBatch;

    /// <summary>Rows this near to a batch's own are in cache already.</summary>
    const int RowsBehind = 512, RowsAhead = 128;

    readonly Batch[] batches;
    readonly BatchFaces[] faces;
    readonly int* rows;

    public Lookahead(Arena arena, Batch[] batches, BatchFaces[] faces)
    {
        (this.batches, this.faces) = (batches, faces);
        rows = arena.Allocate<int>((long)RowsPerBatch * batches.Length);
        Queue<int> waiting = [];
        for (int index = batches.Length - 1; index >= BatchesEarly; index--)
        {
            foreach (int slot in faces[index].OuterSlots)
            {
                bool isDistant = slot / Width - batches[index].FirstNode is < -RowsBehind or > RowsAhead;
                if (isDistant && waiting.Count < MostWaiting && !waiting.Contains(slot / Width)) waiting.Enqueue(slot / Width);
            }
            for (int k = 0; k < RowsPerBatch; k++) waiting.TryDequeue(out rows[(index - BatchesEarly) * RowsPerBatch + k]);
        }
    }

    public void Fetch(Batch current, Field field)
    {
        int* wanted = rows + current.Index * RowsPerBatch;
        Lanes* a = field.Row(wanted[0]), b = field.Row(wanted[1]), c = field.Row(wanted[2]), d = field.Row(wanted[3]);
        for (nint v = 0, variables = field.Variables; v < variables; v++)
        {
            Prefetch(a + v);
            Prefetch(b + v);
            Prefetch(c + v);
            Prefetch(d + v);
        }

        // The objects that describe a batch. One that the collector moves meanwhile is merely not fetched.
        int coming = Math.Min(current.Index + BatchesEarly, batches.Length - 1);
        PrefetchAfter((void*)Unsafe.As<nint[]>(batches)[coming], lines: 2, distance: 0);
        PrefetchAfter((void*)Unsafe.As<nint[]>(faces)[coming], lines: 2, distance: 0);
    }
}
