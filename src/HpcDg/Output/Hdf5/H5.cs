using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using HpcDg.Parallel;
using HpcDg.Parallel.Libraries;

namespace HpcDg.Output.Hdf5;

/// <summary>The C interface of HDF5, as far as it is the same since 1.10. An identifier is a long, and a negative result is a failure.</summary>
internal static unsafe partial class H5
{
    /// <summary>H5P_DEFAULT and H5E_DEFAULT.</summary>
    public const long Default = 0;

    const string Library = "hdf5";

    static readonly Lazy<SharedLibrary> Loaded = new(Load);

    /// <summary>The library is not built for threads, so one thread at a time has files open.</summary>
    public static Lock Gate { get; } = new();

    public static SharedLibrary InUse => Loaded.Value;

    public static void Require() => _ = Loaded.Value;

    /// <summary>A predefined identifier, which C reaches through a macro.</summary>
    public static long Global(string name) => *(long*)InUse.Export(name);

    /// <summary>The deepest cause of the last failure, on one line.</summary>
    public static string LastError()
    {
        byte* deepest = null;
        _ = H5Ewalk2(Default, direction: 0, &KeepFirst, &deepest);
        string cause = Marshal.PtrToStringUTF8((nint)deepest)?.Trim() ?? "HDF5 gave no reason";
        return SystemError().Match(cause) is { Success: true } found ? found.Groups[1].Value : cause.Split('\n')[^1];
    }

    static SharedLibrary Load()
    {
        SharedLibrary library = Hdf5Library.Find(Mpi.InUse).BindAs(Library);
        _ = H5open();
        _ = H5Eset_auto2(Default, printer: 0, data: 0);
        return library;
    }

    [UnmanagedCallersOnly]
    static int KeepFirst(uint depth, byte* error, byte** description)
    {
        const int DescriptionOffset = 48; // of H5E_error2_t.desc
        if (depth == 0) *description = *(byte**)(error + DescriptionOffset);
        return 0;
    }

    /// <summary>The system's own words, as HDF5's default driver or MPI-IO quotes them.</summary>
    [GeneratedRegex(@"(?:error message = '|\): Other I/O error )([^'\n]+)")]
    private static partial Regex SystemError();

    [LibraryImport(Library)] private static partial int H5open();
    [LibraryImport(Library)] private static partial int H5Eset_auto2(long stack, nint printer, nint data);
    [LibraryImport(Library)]
    private static partial int H5Ewalk2(long stack, int direction, delegate* unmanaged<uint, byte*, byte**, int> visit, byte** data);

    /// <summary>Closes an identifier of any kind.</summary>
    [LibraryImport(Library)] public static partial int H5Idec_ref(long id);

    [LibraryImport(Library)] public static partial long H5Pcreate(long kind);
    [LibraryImport(Library)] public static partial int H5Pset_libver_bounds(long access, int low, int high);
    [LibraryImport(Library)] public static partial int H5Pset_sieve_buf_size(long access, nuint bytes);
    [LibraryImport(Library)] public static partial int H5Pset_fapl_mpio(long access, nint communicator, nint info);
    [LibraryImport(Library)] public static partial int H5Pset_dxpl_mpio(long transfer, int mode);
    [LibraryImport(Library)] public static partial int H5Pset_obj_track_times(long creation, byte track);
    [LibraryImport(Library)] public static partial int H5Pset_attr_phase_change(long creation, uint mostCompact, uint leastDense);
    [LibraryImport(Library)] public static partial int H5Pset_link_phase_change(long creation, uint mostCompact, uint leastDense);
    [LibraryImport(Library)] public static partial int H5Pset_alloc_time(long creation, int when);
    [LibraryImport(Library)] public static partial int H5Pset_fill_time(long creation, int when);
    [LibraryImport(Library)] public static partial int H5Pset_fill_value(long creation, long type, void* value);
    [LibraryImport(Library)] public static partial int H5Pset_chunk(long creation, int rank, ReadOnlySpan<long> extent);

    [LibraryImport(Library)] public static partial long H5Screate_simple(int rank, ReadOnlySpan<long> extent, ReadOnlySpan<long> largest = default);
    [LibraryImport(Library)] public static partial int H5Sget_simple_extent_dims(long space, Span<long> extent, nint largest);
    [LibraryImport(Library)] public static partial long H5Sget_simple_extent_npoints(long space);
    [LibraryImport(Library)]
    public static partial int H5Sselect_hyperslab(
        long space, int operation, ReadOnlySpan<long> start, nint stride, ReadOnlySpan<long> count, nint block);

    [LibraryImport(Library)] public static partial long H5Tcopy(long type);
    [LibraryImport(Library)] public static partial long H5Tcreate(int kind, nuint bytes);
    [LibraryImport(Library)] public static partial long H5Tarray_create2(long type, int rank, ReadOnlySpan<long> extent);
    [LibraryImport(Library)] public static partial long H5Tvlen_create(long type);
    [LibraryImport(Library)] public static partial int H5Tset_size(long type, nuint bytes);
    [LibraryImport(Library)] public static partial int H5Tset_strpad(long type, int padding);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Tinsert(long compound, string name, nuint offset, long type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fcreate(string path, uint flags, long creation, long access);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Fopen(string path, uint flags, long access);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Gcreate2(long parent, string name, long linking, long creation, long access);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int H5Rcreate(out long reference, long parent, string name, int kind, long space);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Acreate2(long owner, string name, long type, long space, long creation, long access);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Aopen(long owner, string name, long access);
    [LibraryImport(Library)] public static partial long H5Aget_space(long attribute);
    [LibraryImport(Library)] public static partial long H5Aget_storage_size(long attribute);
    [LibraryImport(Library)] public static partial int H5Awrite(long attribute, long type, ReadOnlySpan<byte> values);
    [LibraryImport(Library)] public static partial int H5Aread(long attribute, long type, Span<byte> values);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dcreate2(long parent, string name, long type, long space, long linking, long creation, long access);
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial long H5Dopen2(long parent, string name, long access);
    [LibraryImport(Library)] public static partial long H5Dget_space(long dataset);
    [LibraryImport(Library)] public static partial long H5Dget_offset(long dataset);
    [LibraryImport(Library)] public static partial int H5Dset_extent(long dataset, ReadOnlySpan<long> extent);
    [LibraryImport(Library)]
    public static partial int H5Dwrite(long dataset, long type, long memory, long selection, long transfer, ReadOnlySpan<byte> values);
    [LibraryImport(Library)]
    public static partial int H5Dread(long dataset, long type, long memory, long selection, long transfer, Span<byte> values);
}
