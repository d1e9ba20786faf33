using System.Runtime.InteropServices;

namespace HpcDg.Parallel.Libraries;

/// <summary>An MPI that is loaded, and not yet started.</summary>
internal sealed unsafe record MpiLibrary(SharedLibrary Library, MpiFamily Family)
{
    public const string Variable = "HPCDG_MPI_LIBRARY";

    /// <summary>The first line of what it says of itself.</summary>
    public string Version
    {
        get
        {
            const int LongestText = 8192;
            byte* text = stackalloc byte[LongestText];
            int length;
            _ = ((delegate* unmanaged<byte*, int*, int>)Library.Export("MPI_Get_library_version"))(text, &length);
            return string.Join(' ', Marshal.PtrToStringUTF8((nint)text)!.Split('\n', ',')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        }
    }

    /// <summary>Open MPI does only up to version 4, and only if it was built with that component. Without it, every rank would abort.</summary>
    public bool SpeaksPmi2 => Family != MpiFamily.OpenMpi || Library.Has("PMI2_Init") || File.Exists($"{Library.Folder}/openmpi/mca_pmix_s2.so");

    /// <summary>The first MPI of these families that meets no objection. One that <see cref="Variable"/> names may be of any family.</summary>
    public static MpiLibrary Find(MpiFamily[] families, Func<MpiLibrary, string?> objectionTo)
    {
        var search = new LibrarySearch(
            string.Join(" or ", families.Select(family => family.Name)), Variable, [.. families.SelectMany(family => family.Files)], families[0].Package);
        SharedLibrary found = search.Find(library => MpiFamily.Of(library) switch
        {
            null => "it is neither Open MPI nor of MPICH's family",
            _ when !library.Has("MPI_Iallreduce") => "it is older than MPI 3",
            var family when MpiFamily.Forced is { } forced && forced != family => $"it is {family.Name}, but {MpiFamily.Variable} is {forced.Word}",
            var family => objectionTo(new(library, family)),
        });
        return new(found, MpiFamily.Of(found)!);
    }
}
