using static HpcDg.Output.Hdf5.H5;

namespace HpcDg.Output.Hdf5;

/// <summary>A field of a stored struct: a number, or an array of them with the given extent.</summary>
internal sealed record Member(string Name, int Offset, Type Type, params long[] Extent);

/// <summary>What reading and writing share: the library's lock, the identifiers to close, and types.</summary>
internal abstract class Hdf5File : IDisposable
{
    readonly Stack<long> identifiers = [];

    protected Hdf5File()
    {
        Require();
        Gate.Enter();
    }

    public virtual void Dispose() => Gate.Exit();

    public long Check(long result)
    {
        if (result < 0) Fail(LastError());
        return result;
    }

    /// <summary>The space of some rows in memory, to be closed by the caller, with the same rows selected in a dataset's space.</summary>
    public long SelectRows(long space, long first, ReadOnlySpan<long> extent)
    {
        Check(H5Sselect_hyperslab(space, operation: 0, [first, 0], stride: 0, extent, block: 0));
        return Check(H5Screate_simple(extent.Length, extent));
    }

    protected abstract void Fail(string cause);

    public long Keep(long identifier)
    {
        if (Check(identifier) >= 0) identifiers.Push(identifier);
        return identifier;
    }

    protected void CloseAll()
    {
        while (identifiers.TryPop(out long identifier)) Check(H5Idec_ref(identifier));
    }

    protected long Properties(string kind) => Keep(H5Pcreate(Global($"H5P_CLS_{kind}_ID_g")));

    protected long AccessProperties()
    {
        long access = Properties("FILE_ACCESS");
        Check(H5Pset_sieve_buf_size(access, 0)); // tables have their own buffers
        return access;
    }

    protected long TextType(long bytes, bool isTerminated = false)
    {
        const int Terminated = 0, PaddedWithZeros = 1;
        long type = Keep(H5Tcopy(Global("H5T_C_S1_g")));
        Check(H5Tset_size(type, (nuint)bytes));
        Check(H5Tset_strpad(type, isTerminated ? Terminated : PaddedWithZeros));
        return type;
    }

    /// <summary>The type of a number, or of a struct with the given members.</summary>
    public unsafe long TypeOf<T>(Member[]? members = null) where T : unmanaged
    {
        const int Compound = 6;
        if (members is null) return Number(typeof(T));
        long compound = Keep(H5Tcreate(Compound, (nuint)sizeof(T)));
        foreach ((string name, int offset, Type type, long[] extent) in members)
        {
            long member = extent.Length == 0 ? Number(type) : Keep(H5Tarray_create2(Number(type), extent.Length, extent));
            Check(H5Tinsert(compound, name, (nuint)offset, member));
        }
        return compound;
    }

    static long Number(Type type) => Global(Type.GetTypeCode(type) switch
    {
        TypeCode.Double => "H5T_NATIVE_DOUBLE_g",
        TypeCode.Int64 => "H5T_NATIVE_INT64_g",
        TypeCode.Int32 => "H5T_NATIVE_INT32_g",
        TypeCode.Int16 => "H5T_NATIVE_INT16_g",
        TypeCode.Byte => "H5T_NATIVE_UINT8_g",
        _ when type == typeof(ObjectReference) => "H5T_STD_REF_OBJ_g",
        _ => throw new NotSupportedException(type.Name),
    });
}
