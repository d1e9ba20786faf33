using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Output.Checkpoints;
using HpcDg.Output.Hdf5;
using HpcDg.Text;

namespace HpcDg.Output.Partitioned;

/// <summary>Reads the tables of a partitioned mesh. All that it returns has matched its checksum, and damage is bad input. No call is collective.</summary>
internal sealed class PartitionedFile
{
    const int NodesAtOnce = 1 << 15;

    readonly string path;
    readonly SourceLine? namedAt;

    /// <param name="namedAt">Where the user named the file, unless on the command line.</param>
    public PartitionedFile(string path, SourceLine? namedAt)
    {
        (this.path, this.namedAt) = (path, namedAt);
        (Header, Pages) = Read(file =>
        {
            if (FormatOf(file) != MeshHeader.Format) throw Refusal("is an HDF5 file, but not a mesh that `hpcdg mesh partition` has written.");
            if (file.Number<long>("version") is not MeshHeader.Version and var version)
                throw Refusal($"has version {version} of the format, and this program reads version {MeshHeader.Version}. Partition the original again.");
            (byte[] json, Page[] pages) = (All(file.Table<byte>("header", 0)), All(file.Table<Page>("pages", 0, Page.Members)));
            Require(ChecksumOf(json, pages) == file.Number<long>("checksum"), "its header");
            return (MeshHeader.Parse(json), pages);
        });

        static T[] All<T>(TableReader<T> table) where T : unmanaged => [.. table.Next((int)table.Table.Rows)];
    }

    public MeshHeader Header { get; }

    public Page[] Pages { get; }

    public static long ChecksumOf(byte[] json, Page[] pages) => Checksum.Hash<Page>(pages, seed: Checksum.Hash<byte>(json, seed: 0));

    /// <summary>Of node numbers. A sum, so that they can be read in pieces.</summary>
    public static long ChecksumOf(long node, long number) => Checksum.Hash([number], seed: node);

    public static void Require(bool matches, string what)
    {
        if (!matches) throw new InvalidDataException($"the checksum of {what} does not match");
    }

    public Hdf5Reader Open() => Guard(() => new Hdf5Reader(path));

    public T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException damage)
        {
            throw Refusal($"is damaged: {damage.Message}. Copy it again, or partition the original again.");
        }
    }

    public BoundarySegment[] Edges(int boundary) => Read(file =>
    {
        (StoredBoundary stored, long first) = (Header.Boundaries[boundary], Header.Boundaries.Take(boundary).Sum(earlier => (long)earlier.Edges));
        BoundarySegment[] edges = [.. file.Table<BoundarySegment>("edges", first, StoredBoundary.Members).Next(stored.Edges)];
        Require(Checksum.Hash<BoundarySegment>(edges, seed: 0) == stored.Checksum, $"the boundary '{stored.Name}'");
        return edges;
    });

    public NodeNumbers Numbers() => Read(file =>
    {
        (TableReader<long> table, var numbers, long node, long sum) = (file.Table<long>("nodes", 0), new NodeNumbers(), 0, 0);
        while (node < Header.Nodes)
        {
            foreach (long number in table.Next((int)Math.Min(NodesAtOnce, Header.Nodes - node)))
            {
                numbers.TryAdd(number);
                sum += ChecksumOf(node++, number);
            }
        }
        Require(sum == Header.NodesChecksum, "the numbers of its nodes");
        return numbers;
    });

    public InputException Refusal(string cause) => new InputFile(path, "mesh file", namedAt).Refusal(cause);

    static string? FormatOf(Hdf5Reader file)
    {
        try
        {
            return file.Text("format");
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    T Read<T>(Func<Hdf5Reader, T> read) => Guard(() =>
    {
        using Hdf5Reader file = Open();
        return read(file);
    });
}
