using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace HpcDg.Parallel.Libraries;

/// <summary>A native library of this machine. It stays loaded, because not every MPI survives being unloaded.</summary>
internal sealed unsafe partial class SharedLibrary
{
    const string Loader = "libdl.so.2";

    static readonly ConcurrentDictionary<string, SharedLibrary> Bound = [];

    readonly nint handle;

    static SharedLibrary()
    {
        NativeLibrary.SetDllImportResolver(typeof(SharedLibrary).Assembly, (name, _, _) => Bound.GetValueOrDefault(name)?.handle ?? 0);

        // UCX, PSM and Open MPI would take the signals that the runtime turns into exceptions, and those that stop a run.
        SetDefault("UCX_ERROR_SIGNALS", "");
        SetDefault("UCX_DEBUG_SIGNO", "0");
        SetDefault("IPATH_NO_BACKTRACE", "1");
        SetDefault("HFI_NO_BACKTRACE", "1");
        SetDefault("OMPI_MCA_opal_signal", "");
    }

    SharedLibrary(nint handle)
    {
        const int LinkMap = 2, NameInLinkMap = 1;
        _ = dlinfo(this.handle = handle, LinkMap, out nint* map);
        string file = Marshal.PtrToStringUTF8(map[NameInLinkMap])!;
        Folder = realpath(Path.GetDirectoryName(file)!, into: 0) ?? "";
        File = Path.Combine(Folder, Path.GetFileName(file));
    }

    public string File { get; }

    /// <summary>With links resolved, so that what stands beside it can be found.</summary>
    public string Folder { get; }

    /// <summary>Loads a file, or a bare name from wherever the system keeps it. If it cannot, gives the loader's words.</summary>
    public static SharedLibrary? Open(string file, out string fault)
    {
        const int Lazily = 1;
        _ = dlerror(); // Binding this call later would clear the error.
        nint handle = dlopen(file, Lazily);
        fault = Marshal.PtrToStringUTF8(dlerror()) ?? "";
        return handle == 0 ? null : new(handle);
    }

    /// <summary>Sets a variable that the user has not. The runtime keeps its own copy of the environment, which libraries do not see.</summary>
    public static void SetDefault(string variable, string value) => _ = setenv(variable, value, overwrite: 0);

    /// <summary>The address of a symbol in this library or one that it is linked to, or zero.</summary>
    public nint Export(string symbol) => NativeLibrary.TryGetExport(handle, symbol, out nint address) ? address : 0;

    public bool Has(string symbol) => Export(symbol) != 0;

    /// <summary>The file from which this library gets a symbol.</summary>
    public string? SupplierOf(string symbol)
    {
        nint* about = stackalloc nint[4];
        return dladdr(Export(symbol), about) == 0 ? null : Marshal.PtrToStringUTF8(about[0]);
    }

    /// <summary>Makes this the library of the imports that give this name.</summary>
    public SharedLibrary BindAs(string name)
    {
        Bound[name] = this;
        return this;
    }

    [LibraryImport(Loader, StringMarshalling = StringMarshalling.Utf8)] private static partial nint dlopen(string file, int flags);
    [LibraryImport(Loader)] private static partial nint dlerror();
    [LibraryImport(Loader)] private static partial int dlinfo(nint handle, int request, out nint* answer);
    [LibraryImport(Loader)] private static partial int dladdr(nint address, nint* about);
    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)] private static partial string? realpath(string path, nint into);
    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)] private static partial int setenv(string name, string value, int overwrite);
}
