using System.Runtime.InteropServices;
using HpcDg.Messages;

namespace HpcDg.Parallel;

/// <summary>Collective calls for set-up, which size and allocate their own results.</summary>
internal static class Collectives
{
    extension(Communicator ranks)
    {
        /// <summary>Returns every rank's number, in rank order.</summary>
        public long[] GatherAll(long mine)
        {
            var all = new long[ranks.Size];
            all[ranks.Rank] = mine;
            ranks.Reduce(all, Reduction.Sum);
            return all;
        }

        /// <summary>Returns every rank's list, in rank order.</summary>
        public long[][] GatherLists(long[] mine)
        {
            long[] lengths = ranks.GatherAll(mine.Length), all = new long[lengths.Sum()];
            mine.CopyTo(all, lengths[..ranks.Rank].Sum());
            ranks.Merge(all);
            var lists = new long[ranks.Size][];
            for (int rank = 0, first = 0; rank < ranks.Size; first += lists[rank++].Length) lists[rank] = all[first..(first + (int)lengths[rank])];
            return lists;
        }

        /// <summary>Gives all ranks values of which each is set on one rank, and zero on the others. Added as integers, they keep their bits.</summary>
        public void Merge<T>(T[] values) where T : unmanaged => ranks.Reduce(MemoryMarshal.Cast<T, long>(values.AsSpan()), Reduction.Sum);

        /// <summary>Returns on the root the values of all ranks, in rank order, and on the others nothing.</summary>
        public T[] GatherOnRoot<T>(T[] mine) where T : unmanaged
        {
            (long[] counts, int[] sent) = (ranks.GatherAll(mine.Length), new int[ranks.Size]);
            sent[0] = mine.Length;
            int[] received = Array.ConvertAll(counts, count => ranks.IsRoot ? (int)count : 0);
            var all = new T[received.Sum()];
            ranks.AllToAll<T>(mine, sent, all, received);
            return all;
        }

        /// <summary>Sends one list to each rank, itself included, and returns the list that each rank sent here.</summary>
        public T[][] Exchange<T>(IReadOnlyList<T>[] toEachRank) where T : unmanaged
        {
            int[] sent = [.. toEachRank.Select(list => list.Count)], received = new int[ranks.Size];
            int[] oneEach = [.. Enumerable.Repeat(1, ranks.Size)];
            ranks.AllToAll<int>(sent, oneEach, received, oneEach);
            ranks.Together(() =>
            {
                if (Math.Max(sent.Sum(count => (long)count), received.Sum(count => (long)count)) > Array.MaxLength)
                    throw new RunFailedException($"Rank {ranks.Rank} has over {Array.MaxLength} values to exchange. Use more ranks.");
            });

            var incoming = new T[received.Sum()];
            ranks.AllToAll<T>(toEachRank.SelectMany(list => list).ToArray(), sent, incoming, received);
            var fromEachRank = new T[ranks.Size][];
            for (int rank = 0, first = 0; rank < ranks.Size; first += received[rank++])
                fromEachRank[rank] = incoming[first..(first + received[rank])];
            return fromEachRank;
        }
    }
}
