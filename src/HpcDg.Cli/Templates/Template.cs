using HpcDg.Messages;
using HpcDg.Output;
using HpcDg.Text;

namespace HpcDg.Cli.Templates;

/// <summary>A commented case to start from, which needs no other file.</summary>
internal sealed record Template(string Name, string Shows)
{
    public static readonly Template[] All =
    [
        new("tide", "a tide in a bay with a drying bank, and its harmonics at gauges"),
        new("tsunami", "a wave that passes an island and floods a coast, and its run-up"),
        new("plume", "effluent from an outfall that drifts, spreads and decays in a given current"),
        new("chemistry", "stiff reactions in a well-mixed box, and how to bring a KPP mechanism"),
        new("plankton", "nutrient, phytoplankton and zooplankton stirred by eddies"),
    ];

    public string Text => Embedded.Text(typeof(Template).Assembly, $"{Name}.toml");

    /// <summary>Never replaces a file.</summary>
    public void Write(string file)
    {
        if (Directory.Exists(file) || Path.EndsInDirectorySeparator(file))
            throw new InputException(new(file), $"this is a folder. Give --out the name of a file, such as {Path.Combine(file, Name)}.toml.");
        if (Path.Exists(file)) throw new InputException(new(file), "the file exists, and is left as it is. Give --out another name.");
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(file))!);
            using var writer = new StreamWriter(File.Open(file, FileMode.CreateNew, FileAccess.Write));
            writer.Write(Text);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new InputException(new(file), $"the case cannot be written: {Disk.Cause(error)}. Choose another --out.");
        }
    }
}
