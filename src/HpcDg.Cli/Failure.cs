using HpcDg.Messages;
using HpcDg.Parallel;

namespace HpcDg.Cli;

/// <summary>Turns an exception into one message and one exit status for all ranks.</summary>
internal static class Failure
{
    /// <summary>How long a rank waits for the others to report the same error, before it takes the error for its own.</summary>
    static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    /// <summary>Returns the exit status if every rank has failed alike. If not, the others are still at work, and it aborts them.</summary>
    public static int Report(Exception error, Communicator ranks)
    {
        int status = error is InputException ? ExitStatus.BadInput : ExitStatus.RunFailed;
        if (ranks.Size == 1 || (error is InputException or RunFailedException && ranks.AllArriveWithin(Patience)))
        {
            if (ranks.IsRoot) Console.Error.WriteLine(Describe(error));
            return status;
        }

        // Many ranks may be here at once. Those that wait longer are aborted before they repeat the message.
        Thread.Sleep(TimeSpan.FromSeconds(Math.Log2(ranks.Rank + 1)));
        try
        {
            Console.Error.WriteLine($"Rank {ranks.Rank}: {Describe(error)}");
        }
        finally
        {
            Abort(ranks, status);
        }
        return status;
    }

    public static void Abort(Communicator ranks, int status)
    {
        // A launcher drops whatever it has not passed on when it is told to abort.
        Thread.Sleep(TimeSpan.FromMilliseconds(100));
        ranks.Abort(status);
    }

    public static string Describe(Exception error) =>
        Environment.GetEnvironmentVariable("HPCDG_DEBUG") == "1" ? $"{error}" : Plainly(error);

    static string Plainly(Exception error) => error switch
    {
        InputException or RunFailedException => error.Message,
        AggregateException or TypeInitializationException when error.InnerException is { } cause => Plainly(cause),
        OutOfMemoryException => "Out of memory. Use a coarser mesh, a lower order or more machines; 'hpcdg check' tells what a case needs.",
        IOException or UnauthorizedAccessException => $"Cannot read or write a file: {FirstLine(error)}",
        DllNotFoundException => $"{FirstLine(error).Split(". ")[0]}. See what is missing with '{Invocation.Of("doctor")}'.",
        _ => $"Internal error ({error.GetType().Name}): {FirstLine(error)} Please report it, with the output under HPCDG_DEBUG=1.",
    };

    static string FirstLine(Exception error) => $"{error.Message.Split('\n')[0].TrimEnd('.', ' ')}.";
}
