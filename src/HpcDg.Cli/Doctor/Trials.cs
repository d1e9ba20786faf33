using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Output.Hdf5;
using HpcDg.Parallel;

namespace HpcDg.Cli.Doctor;

/// <summary>Uses each library as a run would. Each trial is collective, and says what it did or throws on all ranks.</summary>
internal static class Trials
{
    /// <summary>Long enough that MPI does not send it as it would a short message.</summary>
    const int Values = 1 << 14;

    public static string Messages(Communicator ranks)
    {
        int next = (ranks.Rank + 1) % ranks.Size, previous = (ranks.Rank + ranks.Size - 1) % ranks.Size;
        long[][] received = ranks.Exchange([.. Enumerable.Range(0, ranks.Size).Select(rank => rank == next ? ValuesOf(ranks.Rank) : [])]);
        long[] fromLast = ranks.Broadcast(ValuesOf(ranks.Rank), from: ranks.Size - 1);
        double[] sum = [ranks.Rank + 0.5];
        ranks.Reduce(sum, Reduction.Sum);
        ranks.Together(() =>
        {
            bool arrived = received[previous].SequenceEqual(ValuesOf(previous)) && fromLast.SequenceEqual(ValuesOf(ranks.Size - 1));
            if (!arrived || sum[0] != 0.5 * ranks.Size * ranks.Size)
                throw new RunFailedException($"MPI gave rank {ranks.Rank} other values than were sent. Tell those who keep this machine.");
        });
        return ranks.Size == 1 ? "one rank uses no MPI" : "passed round a ring, broadcast and summed";
    }

    /// <summary>Each rank reads what another wrote, which also shows that they share the folder.</summary>
    public static string Files(Communicator ranks, string folder)
    {
        ranks.Together(H5.Require);
        string path = Path.Combine(folder, ranks.BroadcastText($".hpcdg-doctor-{Guid.NewGuid():N}.h5"));
        ranks.Together(() =>
        {
            if (!IsWritable(folder)) throw new InputException($"Rank {ranks.Rank} cannot write in {folder}. Give a folder that all ranks share.");
        });
        Hdf5Writer.Write(path, (long)ranks.Size * Values * sizeof(long), ranks, file =>
        {
            TableWriter<long> table = file.Table<long>(file.Root, "values", [(long)ranks.Size * Values], (long)ranks.Rank * Values);
            ValuesOf(ranks.Rank).CopyTo(table.Append(Values));
            table.Flush();
        });
        try
        {
            ranks.Together(() => ReadBack(Disk.Partial(path), (ranks.Rank + 1) % ranks.Size, folder));
        }
        finally
        {
            if (ranks.IsRoot) Disk.Discard(Disk.Partial(path));
        }
        return $"written {(ranks.Size == 1 ? "" : "by all ranks together ")}and read back, in {folder}";
    }

    /// <summary>Cuts a ladder into equal parts, which at best takes two cuts for each.</summary>
    public static string Partition(Communicator ranks) => ranks.BroadcastText(ranks.Together(() =>
    {
        const int VerticesInPart = 200;
        if (!ranks.IsRoot) return "";
        int parts = Math.Max(2, ranks.Size), count = parts * VerticesInPart;
        int[][] links = [.. Enumerable.Range(0, count).Select(Neighbours)];
        var starts = new int[count + 1];
        for (int vertex = 0; vertex < count; vertex++) starts[vertex + 1] = starts[vertex] + links[vertex].Length;

        int[] owners = Metis.Partition(starts, [.. links.SelectMany(to => to)], [.. Enumerable.Repeat(1, count)], parts);
        int largest = owners.CountBy(owner => owner).Max(part => part.Value);
        int cut = links.Select((to, vertex) => to.Count(other => owners[other] != owners[vertex])).Sum() / 2;
        return owners.All(owner => owner >= 0 && owner < parts) && largest <= 1.25 * VerticesInPart && cut <= 10 * parts
            ? $"{count} cells in {parts} parts of at most {largest}, with {cut} faces cut"
            : throw new RunFailedException($"{Metis.InUse.File} gave a wrong partition. Point {Metis.Variable} to another METIS 5.");

        int[] Neighbours(int vertex) => [.. new[] { vertex - 2, vertex ^ 1, vertex + 2 }.Where(to => to >= 0 && to < count)];
    }));

    public static bool IsWritable(string folder)
    {
        try
        {
            Disk.RequireWritable(folder);
            return Directory.Exists(folder);
        }
        catch (IOException)
        {
            return false;
        }
    }

    static void ReadBack(string path, int writer, string folder)
    {
        try
        {
            using var file = new Hdf5Reader(path);
            if (!file.Table<long>("values", (long)writer * Values).Next(Values).SequenceEqual(ValuesOf(writer)))
                throw new InvalidDataException("the values differ");
        }
        catch (InvalidDataException error)
        {
            throw new RunFailedException($"What rank {writer} wrote in {folder} cannot be read back: {error.Message}. Use a parallel file system.");
        }
    }

    static long[] ValuesOf(int rank) => [.. Enumerable.Range(1, Values).Select(value => ((long)rank << 32) + value)];
}
