using System.Runtime.InteropServices;
using System.Text;
using HpcDg.Messages;
using HpcDg.Parallel;
using static HpcDg.Output.Hdf5.H5;

namespace HpcDg.Output.Hdf5;

/// <summary>
/// A file that all ranks write together: each makes the same calls, with the same attributes. A failure waits for the end, because a
/// rank that left early would leave the others inside a collective call. Nothing in the file depends on the ranks or on the clock.
/// </summary>
internal sealed class Hdf5Writer : Hdf5File
{
    const int MetadataBytes = 1 << 16;

    static readonly byte[] Zeros = new byte[MetadataBytes];

    readonly Communicator ranks;
    readonly List<IDisposable> tables = [];
    long groupCreation, tableCreation, transfer;
    string? failure;

    Hdf5Writer(Communicator ranks) => this.ranks = ranks;

    public long Root { get; private set; }

    /// <summary>Collective. Writes at most <paramref name="bytes"/> under the path's temporary name, or leaves nothing.</summary>
    public static void Write(string path, long bytes, Communicator ranks, Action<Hdf5Writer> fill)
    {
        string partial = Disk.Partial(path);
        try
        {
            // HDF5 recovers badly from a full disk, so it starts only if there is room: at least for its own structures.
            Disk.WriteOnRoot(ranks, path, () =>
            {
                File.WriteAllBytes(partial, Zeros);
                Disk.Reserve(partial, bytes + MetadataBytes);
            });
            using var file = new Hdf5Writer(ranks);
            file.Write(partial, bytes + MetadataBytes, fill);
            Disk.WriteOnAll(ranks, path, () =>
            {
                if (file.failure is not null) throw new IOException(file.failure);
                if (ranks.IsRoot) Disk.ReleaseSurplus(partial);
            });
        }
        catch (RunFailedException)
        {
            if (ranks.IsRoot) Disk.Discard(partial);
            throw;
        }
    }

    public long Group(long parent, string name) => Keep(H5Gcreate2(parent, name, Default, groupCreation, Default));

    public void Text(long owner, string name, string text, bool isTerminated = false)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(isTerminated || text == "" ? $"{text}\0" : text);
        Attribute(owner, name, TextType(bytes.Length, isTerminated), [], bytes);
    }

    public void Number<T>(long owner, string name, T value) where T : unmanaged =>
        Attribute(owner, name, TypeOf<T>(), [], MemoryMarshal.AsBytes([value]));

    public void Numbers<T>(long owner, string name, ReadOnlySpan<T> values) where T : unmanaged =>
        Attribute(owner, name, TypeOf<T>(), [values.Length], MemoryMarshal.AsBytes(values));

    /// <summary>A dataset of one or two dimensions, in which this rank's rows begin at <paramref name="firstRow"/>.</summary>
    public TableWriter<T> Table<T>(long parent, string name, long[] extent, long firstRow, Member[]? members = null) where T : unmanaged
    {
        long type = TypeOf<T>(members), space = Keep(H5Screate_simple(extent.Length, extent));
        long dataset = Keep(H5Dcreate2(parent, name, type, space, Default, tableCreation, Default));
        var table = new TableWriter<T>(this, new(dataset, type, space, extent), firstRow, transfer);
        tables.Add(table);
        return table;
    }

    /// <summary>A dataset of the root, to which nothing is written. Unless it has properties of its own, it has its place in the file at once.</summary>
    public long Dataset<T>(string name, long[] extent, long? creation = null, long[]? largest = null) where T : unmanaged =>
        Keep(H5Dcreate2(Root, name, TypeOf<T>(), Keep(H5Screate_simple(extent.Length, extent, largest)), Default, creation ?? tableCreation, Default));

    public long DatasetProperties() => Timeless("DATASET_CREATE");

    public override void Dispose()
    {
        tables.ForEach(table => table.Dispose());
        base.Dispose();
    }

    protected override void Fail(string cause) => failure ??= cause;

    void Write(string path, long bytes, Action<Hdf5Writer> fill)
    {
        Create(path);
        OnRoot(() => Disk.Reserve(path, bytes)); // again, because creating the file gave the room back
        if (!FailedAnywhere()) fill(this);
        // Closing writes too. Where the file system could not reserve room, it gets what the data took.
        if (FailedAnywhere())
        {
            OnRoot(() => File.WriteAllBytes(path, []));
            FailedAnywhere();
        }
        CloseAll();
    }

    void OnRoot(Action work)
    {
        try
        {
            if (ranks.IsRoot) work();
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            Fail(Disk.Cause(error));
        }
    }

    void Create(string path)
    {
        const int Format18 = 1, Collective = 1, Early = 1, Never = 1, Truncate = 2;
        long access = AccessProperties(), creation = Timeless("FILE_CREATE");
        Check(H5Pset_libver_bounds(access, Format18, Format18)); // the first format whose own structures have checksums
        groupCreation = Timeless("GROUP_CREATE");
        tableCreation = DatasetProperties();
        transfer = Properties("DATASET_XFER");
        // Names stay in their owner's header. HDF5's other storage for them is laid out differently under MPI.
        Check(H5Pset_attr_phase_change(creation, ushort.MaxValue, 0));
        Check(H5Pset_link_phase_change(groupCreation, ushort.MaxValue, 0));
        Check(H5Pset_alloc_time(tableCreation, Early));
        Check(H5Pset_fill_time(tableCreation, Never));
        if (ranks is MpiCommunicator)
        {
            Check(H5Pset_fapl_mpio(access, Mpi.Handles.World, Mpi.Handles.InfoNull));
            // A collective write waits many times inside MPI, which spins. Ranks that share cores would crawl, and have no network to spare.
            bool sharesCores = ranks.OnThisMachine() == ranks.Size && ranks.Size > ranks.GatherAll(Environment.ProcessorCount).Max();
            if (!sharesCores) Check(H5Pset_dxpl_mpio(transfer, Collective));
            // MPI-IO takes whatever precedes the first colon for the kind of file system.
            if (path.Contains(':')) path = "ufs:" + path;
        }
        Root = Keep(H5Fcreate(path, Truncate, creation, access));
    }

    long Timeless(string kind)
    {
        long properties = Properties(kind);
        Check(H5Pset_obj_track_times(properties, track: 0));
        return properties;
    }

    bool FailedAnywhere()
    {
        Span<long> failed = [failure is null ? 0 : 1];
        ranks.Reduce(failed, Reduction.Max);
        return failed[0] != 0;
    }

    public void Attribute(long owner, string name, long type, ReadOnlySpan<long> extent, ReadOnlySpan<byte> bytes)
    {
        long attribute = Keep(H5Acreate2(owner, name, type, Keep(H5Screate_simple(extent.Length, extent)), Default, Default));
        if (!bytes.IsEmpty) Check(H5Awrite(attribute, type, bytes));
    }
}
