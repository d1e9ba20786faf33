using System.Runtime.InteropServices;
using HpcDg.Parallel;

namespace HpcDg.Cli;

/// <summary>
/// Ends all ranks on Ctrl-C or SIGTERM, with the status that a shell gives a single process: 128 plus the signal's number.
/// Left alone, mpiexec would report a crash and exit with the bare number, which for Ctrl-C is the status of bad input.
/// </summary>
internal sealed class Interruption(Communicator ranks) : IDisposable
{
    readonly PosixSignalRegistration[] handlers =
        ranks.Size == 1 ? [] : [AbortOn(PosixSignal.SIGINT, ranks, 128 + 2), AbortOn(PosixSignal.SIGTERM, ranks, 128 + 15)];

    public void Dispose() => Array.ForEach(handlers, handler => handler.Dispose());

    static PosixSignalRegistration AbortOn(PosixSignal signal, Communicator ranks, int status) =>
        PosixSignalRegistration.Create(signal, _ => ranks.Abort(status));
}
