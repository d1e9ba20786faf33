using System.Diagnostics;
using System.Runtime.InteropServices;
using HpcDg.Parallel;

namespace HpcDg.Cli;

/// <summary>
/// Hears Ctrl-C, SIGTERM and SIGUSR1 from the start of the process. A run stops at a checkpoint. Any other command, and a run on a second
/// Ctrl-C, ends all ranks at once, with the status that a shell gives a single process: 128 plus the signal's number.
/// </summary>
internal static partial class Interruption
{
    const int Interrupt = 2, User1 = 10, Terminate = 15, FileTooLarge = 25;

    /// <summary>One signal can arrive twice within this time: from a wrapper such as <c>timeout</c>, and through the process group.</summary>
    static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(100);

    // These last as long as the process, so that a late signal cannot change its exit status.
    static readonly CancellationTokenSource Heard = new();
    static readonly List<PosixSignalRegistration> Handlers = [];

    static Communicator? ranks;
    static long firstInterrupt;
    static long? launched;

    /// <summary>The timestamp of the start of the process.</summary>
    public static long Launched => launched ?? Stopwatch.GetTimestamp();

    public static CancellationToken Stop => Heard.Token;

    /// <param name="isPatient">Whether the command watches <see cref="Stop"/>.</param>
    public static void Listen(bool isPatient)
    {
        launched = Stopwatch.GetTimestamp();
        Handlers.AddRange(Hear(PosixSignal.SIGINT, Interrupt, isPatient), Hear(PosixSignal.SIGTERM, Terminate, isPatient));
        Handlers.Add(Hear((PosixSignal)User1, User1, isPatient));

        // A file that outgrows the limit of ulimit is then a failed write, as on a full disk, and not a crash.
        Handlers.Add(PosixSignalRegistration.Create((PosixSignal)FileTooLarge, context => context.Cancel = true));
    }

    /// <summary>Joins the ranks, and then takes SIGUSR1 back from MPICH, to which it means that a rank has died.</summary>
    public static unsafe Communicator Join()
    {
        byte* ours = stackalloc byte[256];
        _ = sigaction(User1, null, ours);
        ranks = Launcher.Join();
        _ = sigaction(User1, ours, null);
        return ranks;
    }

    /// <summary>Once MPICH's launcher has passed a signal on, it takes the ranks' exits for 0, by chance. It does report an abort's status.</summary>
    public static void Uphold(int status)
    {
        if (status == 0 || !Stop.IsCancellationRequested || ranks is not { IsRoot: true, Size: > 1 }) return;
        if (Launcher.Current?.Protocol == Protocol.Hydra) Failure.Abort(ranks, status);
    }

    static PosixSignalRegistration Hear(PosixSignal signal, int number, bool isPatient) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = isPatient && !(number == Interrupt && IsRepeated());
        if (context.Cancel) Heard.Cancel();
        // Left alone, a launcher would report a crash and exit with the bare number, which for Ctrl-C is the status of bad input.
        else if (ranks is { Size: > 1 }) ranks.Abort(128 + number);
    });

    static bool IsRepeated() =>
        Interlocked.CompareExchange(ref firstInterrupt, Stopwatch.GetTimestamp(), 0) is not 0 and var first && Stopwatch.GetElapsedTime(first) > Echo;

    [LibraryImport("libc")]
    private static unsafe partial int sigaction(int signal, byte* action, byte* earlier);
}
