using System.Runtime.InteropServices;
using System.Text;
using static HpcDg.Output.Hdf5.H5;

namespace HpcDg.Output.Hdf5;

/// <summary>
/// Reads the root of a file, and throws <see cref="InvalidDataException"/> at damage. Each rank reads alone, so that what one of them
/// finds cannot leave the others waiting inside HDF5.
/// </summary>
internal sealed class Hdf5Reader : Hdf5File
{
    const int MostDimensions = 32;

    readonly long root;

    public Hdf5Reader(string path)
    {
        try
        {
            root = Keep(H5Fopen(path, flags: 0, AccessProperties()));
        }
        catch (InvalidDataException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The time of a checkpoint or a field file, or null if the file is damaged.</summary>
    public static double? TimeOf(string path)
    {
        try
        {
            using var file = new Hdf5Reader(path);
            return file.Number<double>("time");
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>An attribute of the root, or of one of its datasets.</summary>
    public string Text(string name, string? of = null)
    {
        (long attribute, long count) = Attribute(name, of);
        if (count != 1) Fail($"'{name}' is not one string");
        var bytes = new byte[H5Aget_storage_size(attribute)];
        Check(H5Aread(attribute, TextType(bytes.Length), bytes));
        return Encoding.UTF8.GetString(bytes).TrimEnd('\0');
    }

    public T Number<T>(string name) where T : unmanaged =>
        Numbers<T>(name) is [var value] ? value : throw new InvalidDataException($"'{name}' is not one number");

    public T[] Numbers<T>(string name) where T : unmanaged
    {
        (long attribute, long count) = Attribute(name);
        var values = new T[count];
        if (count > 0) Check(H5Aread(attribute, TypeOf<T>(), MemoryMarshal.AsBytes(values.AsSpan())));
        return values;
    }

    public TableReader<T> Table<T>(string name, long firstRow, Member[]? members = null) where T : unmanaged
    {
        (long dataset, long space, long[] extent) = Open(name);
        if (extent is not ([_] or [_, >= 1 and <= ushort.MaxValue])) Fail($"'{name}' is not a table");
        return new(this, new(dataset, TypeOf<T>(members), space, extent), firstRow);
    }

    /// <summary>Where in the file the values of a dataset lie, in one piece.</summary>
    public (long Offset, long[] Extent) Locate(string name)
    {
        (long dataset, _, long[] extent) = Open(name);
        return H5Dget_offset(dataset) is >= 0 and var offset ? (offset, extent) : throw new InvalidDataException($"'{name}' has been repacked");
    }

    public override void Dispose()
    {
        try
        {
            CloseAll();
        }
        finally
        {
            base.Dispose();
        }
    }

    protected override void Fail(string cause) => throw new InvalidDataException(cause);

    (long Dataset, long Space, long[] Extent) Open(string name)
    {
        long dataset = Keep(H5Dopen2(root, name, Default)), space = Keep(H5Dget_space(dataset));
        var extent = new long[MostDimensions];
        return (dataset, space, extent[..(int)Check(H5Sget_simple_extent_dims(space, extent, largest: 0))]);
    }

    (long Attribute, long Count) Attribute(string name, string? of = null)
    {
        long attribute = Keep(H5Aopen(of is null ? root : Open(of).Dataset, name, Default));
        return (attribute, Check(H5Sget_simple_extent_npoints(Keep(H5Aget_space(attribute)))));
    }
}
