using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

internal static class Writing
{
    public static void Run(Communicator ranks, string folder, string elements, string end, string killed) => new KnownRun(folder)
    {
        Solution = _ => new(ranks, int.Parse(elements)),
        Restart = "latest",
        End = int.Parse(end),
        Killed = bool.Parse(killed),
    }.Go(ranks);

    /// <summary>Slices so short that each block takes several rounds, and some blocks one fewer.</summary>
    public static void Slices(Communicator ranks)
    {
        const int Elements = 100;
        var mesh = new KnownSolution(ranks, Elements).Mesh;
        var blocks = new ElementBlocks(mesh, ranks, sliceLength: 3 * 11);
        static double[] Record(long number) => [.. Enumerable.Repeat((double)number, 1 + (int)number % 3)];
        int Length(int element) => Record(mesh.Number(element)).Length;

        long next = blocks.First, rounds = 0, unpacked = 0;
        blocks.Collect(Length, (e, record) => record.Fill(mesh.Number(e)), record => Assert.Equal(Record(next++), record), () => rounds++);
        Assert.Equal([.. ranks.GatherAll(blocks.First)[1..], Elements], ranks.GatherAll(next));
        Assert.InRange(Assert.Single(ranks.GatherAll(rounds).Distinct()), 2, 10);

        next = blocks.First;
        blocks.Deal(Length, record => record.Fill(next++), (element, record) =>
        {
            Assert.Equal(Record(mesh.Number(element)), record);
            unpacked++;
        });
        Assert.Equal(mesh.Count, unpacked);
    }

    /// <summary>Faults that one rank alone can see. Any rank that missed one would hang here, or fail.</summary>
    public static void Faults(Communicator ranks, string folder)
    {
        var run = new KnownRun(folder) { End = 3, Killed = true };
        run.Go(ranks);
        Assert.Contains("unfinished", Assert.Throws<InputException>(() => run.Go(ranks)).Message);
        KnownRun astray = run with { Stations = [KnownRun.At("x", -1, 0)] };
        Assert.Contains("outside", Assert.Throws<InputException>(() => astray.Go(ranks)).Message);

        run = run with { Restart = "latest", End = 6 };
        if (ranks.IsRoot) Directory.CreateDirectory($"{folder}/fields/fields-000002.hdf.partial");
        Assert.Contains("fields-000002.hdf", Assert.Throws<RunFailedException>(() => run.Go(ranks)).Message);

        if (ranks.IsRoot)
        {
            string path = $"{folder}/checkpoints/step-0000000003.h5";
            byte[] bytes = File.ReadAllBytes(path), lastUnknown = BitConverter.GetBytes(3 * (11 + 19 / 1024.0));
            bytes[bytes.AsSpan().LastIndexOf(lastUnknown)] ^= 1;
            File.WriteAllBytes(path, bytes);
        }
        Assert.Contains("checksum", Assert.Throws<InputException>(() => run.Go(ranks)).Message);
    }
}
