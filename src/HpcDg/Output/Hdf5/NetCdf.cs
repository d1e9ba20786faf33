using System.Runtime.InteropServices;
using static HpcDg.Output.Hdf5.H5;

namespace HpcDg.Output.Hdf5;

/// <summary>The address of an object in an HDF5 file.</summary>
internal readonly record struct ObjectReference(long Address);

/// <summary>Lays out an HDF5 file so that it is also NetCDF-4: each dimension is a dimension scale, to which its variables are attached.</summary>
internal sealed unsafe class NetCdf(Hdf5Writer file)
{
    /// <summary>The very words by which NetCDF knows a dimension without values.</summary>
    const string BareDimension = "This is a netCDF dimension but not a netCDF variable.";

    static readonly Member[] AttachmentMembers = [new("dataset", 0, typeof(ObjectReference)), new("dimension", 8, typeof(int))];

    readonly Dictionary<string, Scale> scales = [];

    sealed record Scale(long Dataset, long Length, List<Attachment> Attached);

    readonly record struct Attachment(ObjectReference Variable, int Axis, int Padding = 0);

    /// <summary>HDF5's hvl_t.</summary>
    readonly record struct Sequence(nint Length, nint Values);

    /// <summary>Gives a coordinate another length and other values, in place. Only its values and its own header are written, in that order.</summary>
    public static void Rewrite(string path, string coordinate, ReadOnlySpan<double> values)
    {
        using var editor = new Editor();
        editor.Rewrite(path, coordinate, values);
    }

    public void Dimension(string name, long length) =>
        AddScale(name, file.Dataset<byte>(name, [length], file.DatasetProperties()), length, $"{BareDimension}{length,10}");

    /// <summary>A dimension with values, which <see cref="Rewrite"/> may lengthen. Its variables have room for the most from the start.</summary>
    public long Coordinate(string name, ReadOnlySpan<double> values, long most)
    {
        long creation = file.DatasetProperties(), type = file.TypeOf<double>();
        double missing = double.NaN;
        file.Check(H5Pset_chunk(creation, rank: 1, [most]));
        file.Check(H5Pset_fill_value(creation, type, &missing));
        long dataset = file.Dataset<double>(name, [values.Length], creation, [most]);
        file.Check(H5Dwrite(dataset, type, Default, Default, Default, MemoryMarshal.AsBytes(values)));
        AddScale(name, dataset, most, name);
        return dataset;
    }

    /// <summary>A variable that is there for its attributes.</summary>
    public long Container(string name) => file.Dataset<int>(name, [], file.DatasetProperties());

    /// <summary>Returns the variable, and the place in the file of its values, which are left for the caller to write.</summary>
    public (long Id, long Offset) Variable<T>(string name, params string[] dimensions) where T : unmanaged
    {
        long dataset = file.Dataset<T>(name, [.. dimensions.Select(dimension => scales[dimension].Length)]);
        ObjectReference* references = stackalloc ObjectReference[dimensions.Length];
        var lists = new Sequence[dimensions.Length];
        foreach ((int axis, string dimension) in dimensions.Index())
        {
            (references[axis], lists[axis]) = (Reference(dimension), new(1, (nint)(references + axis)));
            scales[dimension].Attached.Add(new(Reference(name), axis));
        }
        file.Attribute(dataset, "DIMENSION_LIST", file.Keep(H5Tvlen_create(file.TypeOf<ObjectReference>())), [lists.Length], MemoryMarshal.AsBytes(lists));
        return (dataset, file.Check(H5Dget_offset(dataset)));
    }

    /// <summary>Attributes of text. One that is null is left out.</summary>
    public void Describe(long owner, params ReadOnlySpan<(string Name, string? Text)> attributes)
    {
        foreach ((string name, string? text) in attributes)
        {
            if (text is not null) file.Text(owner, name, text);
        }
    }

    /// <summary>After the last variable.</summary>
    public void Finish()
    {
        long type = file.TypeOf<Attachment>(AttachmentMembers);
        foreach ((long dataset, _, List<Attachment> attached) in scales.Values.Where(scale => scale.Attached.Count > 0))
            file.Attribute(dataset, "REFERENCE_LIST", type, [attached.Count], MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(attached)));
    }

    void AddScale(string name, long dataset, long length, string label)
    {
        file.Text(dataset, "CLASS", "DIMENSION_SCALE", isTerminated: true);
        file.Text(dataset, "NAME", label, isTerminated: true);
        scales[name] = new(dataset, length, []);
    }

    ObjectReference Reference(string name)
    {
        file.Check(H5Rcreate(out long address, file.Root, name, kind: 0, space: -1));
        return new(address);
    }

    sealed class Editor : Hdf5File
    {
        string? failure;

        public void Rewrite(string path, string name, ReadOnlySpan<double> values)
        {
            const int ReadWrite = 1;
            long dataset = Keep(H5Dopen2(Keep(H5Fopen(path, ReadWrite, AccessProperties())), name, Default));
            if (Check(H5Dset_extent(dataset, [values.Length])) >= 0)
                Check(H5Dwrite(dataset, TypeOf<double>(), Default, Default, Default, MemoryMarshal.AsBytes(values)));
            CloseAll();
            if (failure is not null) throw new IOException(failure);
        }

        protected override void Fail(string cause) => failure ??= cause;
    }
}
