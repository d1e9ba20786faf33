using System.Reflection;

namespace HpcDg.Text;

/// <summary>The text files that a project file builds into its assembly.</summary>
internal static class Embedded
{
    public static string Text(Assembly assembly, string name)
    {
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name) ?? throw new FileNotFoundException(null, name));
        return reader.ReadToEnd();
    }
}
