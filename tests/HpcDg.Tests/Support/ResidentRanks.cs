using System.Collections.Concurrent;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using HpcDg.Ranks;

namespace HpcDg.Tests.Support;

/// <summary>
/// A group of ranks of each size, under the real launcher, that all tests share. A short run in fresh processes is nearly all start-up and
/// compiling. The ranks sleep between commands, and leave when the tests do.
/// </summary>
internal sealed class ResidentRanks(int size)
{
    static readonly ConcurrentDictionary<int, ResidentRanks> Groups = [];

    readonly Lock turn = new();
    Process launcher;
    NamedPipeServerStream[] connections = [];

    public static Outcome Run(int ranks, string[] arguments)
    {
        ResidentRanks group = Groups.GetOrAdd(ranks, size => new(size));
        lock (group.turn) return group.Execute(arguments);
    }

    Outcome Execute(string[] arguments)
    {
        if (launcher is null or { HasExited: true }) Start();
        foreach (NamedPipeServerStream connection in connections)
        {
            using var command = new BinaryWriter(connection, Encoding.UTF8, leaveOpen: true);
            command.Write(checked((byte)arguments.Length));
            Array.ForEach(arguments, command.Write);
        }
        Task<string> output = Printed(launcher.StandardOutput), errors = Printed(launcher.StandardError);
        Await($"hpcdg {string.Join(' ', arguments)}", output, errors);
        int[] statuses = [.. connections.Select(Status)];
        if (!statuses.Contains(-1)) return new(Assert.Single(statuses.Distinct()), output.Result, errors.Result);

        // The ranks have aborted.
        launcher.WaitForExit();
        return new(launcher.ExitCode, output.Result, errors.Result);
    }

    void Start()
    {
        Array.ForEach(connections, connection => connection.Dispose());
        string pipe = $"hpcdg-{Guid.NewGuid():N}";
        connections = [.. Enumerable.Range(0, size).Select(_ => new NamedPipeServerStream(pipe, PipeDirection.InOut, size))];
        launcher = Command.Start(Mpiexec.Start(size, "HpcDg.Ranks", "Resident.Serve", pipe));
        Task connected = Task.WhenAll(connections.Select(connection => connection.WaitForConnectionAsync()));
        Await("The start of the ranks", Task.WhenAny(connected, launcher.WaitForExitAsync()));
        if (!connected.IsCompleted) Assert.Fail(launcher.StandardError.ReadToEnd());
    }

    void Await(string what, params Task[] tasks)
    {
        if (Task.WaitAll(tasks, Command.Patience)) return;
        launcher.Kill(entireProcessTree: true);
        launcher.WaitForExit();
        Assert.Fail($"{what} hung.");
    }

    /// <summary>-1 if the rank has died.</summary>
    static int Status(NamedPipeServerStream connection)
    {
        try
        {
            return connection.ReadByte();
        }
        catch (IOException)
        {
            return -1;
        }
    }

    /// <summary>What all ranks print until each has ended its command.</summary>
    async Task<string> Printed(StreamReader stream)
    {
        (StringBuilder text, char[] next) = (new(), new char[1]);
        for (int ended = 0; ended < size && await stream.ReadAsync(next).ConfigureAwait(false) > 0;)
        {
            if (next[0] == Resident.End) ended++;
            else text.Append(next[0]);
        }
        return text.ToString();
    }
}
