using System.IO.Pipes;
using HpcDg.Cli;
using HpcDg.Cli.Commands;
using HpcDg.Parallel;

namespace HpcDg.Ranks;

/// <summary>Ranks that execute one command line of the program after another, and so compile its kernels only once.</summary>
internal static class Resident
{
    /// <summary>Ends what a rank has printed for a command, on either stream.</summary>
    public const char End = '\u0004';

    /// <summary>Each rank reads counted lists of arguments from a connection of its own, until that closes, and answers with exit statuses.</summary>
    public static void Serve(Communicator ranks, string pipe)
    {
        using var connection = new NamedPipeClientStream(pipe);
        connection.Connect();
        using var commands = new BinaryReader(connection);
        for (int count; (count = connection.ReadByte()) >= 0;)
        {
            int status = Execute([.. Enumerable.Range(0, count).Select(_ => commands.ReadString())], ranks);
            Console.Out.Write(End);
            Console.Error.Write(End);
            connection.WriteByte((byte)status);
        }
    }

    static int Execute(string[] arguments, Communicator ranks)
    {
        try
        {
            return CommandLine.Execute(arguments, ranks);
        }
        catch (Exception error)
        {
            return Failure.Report(error, ranks);
        }
    }
}
