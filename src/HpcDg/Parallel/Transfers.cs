namespace HpcDg.Parallel;

/// <summary>Messages of any length that are under way. Their memory must stay where it is until <see cref="Finish"/> returns.</summary>
internal sealed unsafe class Transfers
{
    /// <summary>MPI counts in 32 bits, so a longer message goes in pieces.</summary>
    const int LongestPiece = 1 << 30;

    /// <summary>Some microseconds: enough for a rank on another core to answer, and little to waste when it needs this core.</summary>
    const int PollsBeforeYielding = 200;

    readonly List<nint> requests;

    public Transfers(int expected) => requests = new(expected);

    /// <summary>
    /// MPI's own waits spin. With more ranks than cores, each would burn a whole time slice while the rank it waits for cannot run.
    /// </summary>
    public static void Await(nint request)
    {
        for (long polls = 0; !Mpi.IsDone(request); polls++)
        {
            if (polls >= PollsBeforeYielding) Thread.Yield();
        }
    }

    public void Send(void* data, long bytes, int to) => Post(&Mpi.Send, data, bytes, to);

    public void Receive(void* data, long bytes, int from) => Post(&Mpi.Receive, data, bytes, from);

    public void Broadcast(void* data, long bytes, int from) => Post(&Mpi.Broadcast, data, bytes, from);

    /// <summary>Moves them all along, and does not wait.</summary>
    public void Nudge()
    {
        while (requests.Count > 0 && Mpi.IsDone(requests[^1])) requests.RemoveAt(requests.Count - 1);
    }

    public void Finish()
    {
        foreach (nint request in requests) Await(request);
        requests.Clear();
    }

    void Post(delegate*<byte*, int, int, nint> start, void* data, long bytes, int rank)
    {
        for (long done = 0; done < bytes; done += LongestPiece)
            requests.Add(start((byte*)data + done, (int)Math.Min(bytes - done, LongestPiece), rank));
    }
}
