using System.Runtime.InteropServices;
using HpcDg.Meshes;
using HpcDg.Parallel;

namespace HpcDg.Output;

/// <summary>
/// Moves a record of doubles for each element between its owner and the order of a file, in which each rank has one block of
/// consecutive global numbers. Blocks move a slice at a time, through buffers that are used again.
/// </summary>
internal sealed class ElementBlocks
{
    readonly MeshPart mesh;
    readonly Communicator ranks;
    readonly int sliceLength;
    readonly int[] byNumber, ownCounts, sliceCounts, ownLengths, sliceLengths, ones;

    // One round: this rank's elements that lie in any rank's slice, and the elements of this rank's slice.
    readonly List<int> own = [];
    readonly List<Ticket> ownTickets = [], sliceTickets = [];
    readonly List<double> ownRecords = [], sliceRecords = [];
    readonly List<Range> places = [];

    /// <summary>An element's place in its slice, and the length of its record.</summary>
    readonly record struct Ticket(int Place, int Length);

    /// <param name="sliceLength">About how many doubles a rank's slice holds.</param>
    public ElementBlocks(MeshPart mesh, Communicator ranks, int sliceLength = 1 << 18)
    {
        (this.mesh, this.ranks, this.sliceLength) = (mesh, ranks, sliceLength);
        byNumber = [.. Enumerable.Range(0, mesh.Count)];
        Array.Sort(byNumber, (a, b) => mesh.Number(a).CompareTo(mesh.Number(b)));
        (ownCounts, sliceCounts) = (new int[ranks.Size], new int[ranks.Size]);
        (ownLengths, sliceLengths) = (new int[ranks.Size], new int[ranks.Size]);
        ones = [.. Enumerable.Repeat(1, ranks.Size)];
    }

    /// <summary>The first global number of this rank's block.</summary>
    public long First => Start(mesh.GlobalCount, ranks.Rank, ranks.Size);

    public static long Start(long elements, int rank, int size) => (long)((Int128)elements * rank / size);

    /// <summary>Collective. Sums a size over the elements before this rank's block, and over all.</summary>
    public (long Before, long Total) Tally(Func<int, int> size)
    {
        var sums = new long[ranks.Size];
        for (int rank = 0, next = 0; rank < ranks.Size; rank++)
        {
            for (int end = Find(Start(mesh.GlobalCount, rank + 1, ranks.Size)); next < end; next++) sums[rank] += size(byNumber[next]);
        }
        ranks.Reduce(sums, Reduction.Sum);
        return (sums[..ranks.Rank].Sum(), sums.Sum());
    }

    /// <summary>Collective. Takes this rank's block in order. All ranks call <paramref name="endSlice"/> equally often.</summary>
    public void Collect(Func<int, int> length, Action<int, Span<double>> pack, Action<Span<double>> take, Action endSlice) =>
        InRounds(length, () =>
        {
            VisitOwn(pack);
            ranks.AllToAll<double>(AsSpan(ownRecords), ownLengths, AsSpan(sliceRecords), sliceLengths);
            foreach (Range place in places) take(AsSpan(sliceRecords)[place]);
            endSlice();
        });

    /// <summary>Collective. The reverse: fills the records of this rank's block in order, and unpacks each at its owner.</summary>
    public void Deal(Func<int, int> length, Action<Span<double>> fill, Action<int, Span<double>> unpack) =>
        InRounds(length, () =>
        {
            foreach (Range place in places) fill(AsSpan(sliceRecords)[place]);
            ranks.AllToAll<double>(AsSpan(sliceRecords), sliceLengths, AsSpan(ownRecords), ownLengths);
            VisitOwn(unpack);
        });

    void InRounds(Func<int, int> length, Action move)
    {
        Span<long> longest = [1];
        for (int element = 0; element < mesh.Count; element++) longest[0] = Math.Max(longest[0], length(element));
        ranks.Reduce(longest, Reduction.Max);
        long elements = Math.Max(1, sliceLength / longest[0]), largestBlock = (mesh.GlobalCount + ranks.Size - 1) / ranks.Size;
        for (long done = 0; done < largestBlock; done += elements)
        {
            ListOwn(done, elements, length);
            ListSlice();
            move();
        }
    }

    void ListOwn(long done, long elements, Func<int, int> length)
    {
        own.Clear();
        ownTickets.Clear();
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            long first = Start(mesh.GlobalCount, rank, ranks.Size) + done;
            int from = Find(first), to = Find(Math.Min(first + elements, Start(mesh.GlobalCount, rank + 1, ranks.Size)));
            (ownCounts[rank], ownLengths[rank]) = (to - from, 0);
            foreach (int element in byNumber.AsSpan(from..to))
            {
                own.Add(element);
                ownTickets.Add(new((int)(mesh.Number(element) - first), length(element)));
                ownLengths[rank] += ownTickets[^1].Length;
            }
        }
        CollectionsMarshal.SetCount(ownRecords, ownLengths.Sum());
    }

    void ListSlice()
    {
        ranks.AllToAll<int>(ownCounts, ones, sliceCounts, ones);
        CollectionsMarshal.SetCount(sliceTickets, sliceCounts.Sum());
        CollectionsMarshal.SetCount(places, sliceTickets.Count);
        ranks.AllToAll<Ticket>(AsSpan(ownTickets), ownCounts, AsSpan(sliceTickets), sliceCounts);
        int next = 0, offset = 0;
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            int start = offset;
            foreach ((int place, int length) in AsSpan(sliceTickets).Slice(next, sliceCounts[rank]))
            {
                places[place] = offset..(offset + length);
                offset += length;
            }
            next += sliceCounts[rank];
            sliceLengths[rank] = offset - start;
        }
        CollectionsMarshal.SetCount(sliceRecords, offset);
    }

    void VisitOwn(Action<int, Span<double>> visit)
    {
        for (int k = 0, offset = 0; k < own.Count; offset += ownTickets[k++].Length)
            visit(own[k], AsSpan(ownRecords).Slice(offset, ownTickets[k].Length));
    }

    /// <summary>How many of this rank's elements come before a global number.</summary>
    int Find(long number)
    {
        int found = byNumber.AsSpan().BinarySearch(new Sought(mesh, number));
        return found < 0 ? ~found : found;
    }

    readonly struct Sought(MeshPart mesh, long number) : IComparable<int>
    {
        public int CompareTo(int element) => number.CompareTo(mesh.Number(element));
    }

    static Span<T> AsSpan<T>(List<T> list) => CollectionsMarshal.AsSpan(list);
}
