using HpcDg.Meshes;
using HpcDg.Messages;
using HpcDg.Text;

namespace HpcDg.Cases.Adcirc;

/// <summary>The values by node of a fort.13. Those that a case can use are given to it as constants or as data.</summary>
internal sealed class NodalAttributes
{
    public const string Manning = "mannings_n_at_sea_floor", Quadratic = "quadratic_friction_coefficient_at_sea_floor",
        Chezy = "chezy_friction_coefficient_at_sea_floor", Viscosity = "average_horizontal_eddy_viscosity_in_sea_water_wrt_depth",
        SeaLevel = "sea_surface_height_above_geoid", RiverLevel = "initial_river_elevation";

    static readonly string[] Known = [Manning, Quadratic, Chezy, Viscosity, SeaLevel, RiverLevel];

    readonly Dictionary<string, double[]> values = [];
    readonly List<Located<string>> unused;
    readonly MeshDraft mesh;
    readonly CaseText text;

    public NodalAttributes(string path, IReadOnlyList<Located<string>> wanted, MeshDraft mesh, CaseText text, Omissions omissions)
    {
        (this.mesh, this.text, unused) = (mesh, text, [.. wanted]);
        if (wanted.Count == 0)
        {
            if (File.Exists(path)) omissions.Add(new(path), "the whole file, which fort.15 does not ask for (NWP = 0).");
            return;
        }
        List<string> names = Read(FortranFile.Open(path, "file of nodal attributes", wanted[0].Where), [.. wanted.Select(name => name.Value)]);
        if (wanted.FirstOrDefault(name => !names.Contains(name.Value)) is { } lacking)
            throw new InputException(lacking.Where, $"{path} has no attribute {Excerpt.Of(lacking.Value)}. {Spelling.Suggest(lacking.Value, names)}");
        if (values.TryGetValue(Viscosity, out double[]? viscosities) && viscosities.Min() < 0)
        {
            omissions.Add(new(path), "eddy viscosities below 0. They are 0.");
            values[Viscosity] = [.. viscosities.Select(value => Math.Max(0, value))];
        }
        foreach (string name in names.Except(wanted.Select(name => name.Value)))
            omissions.Add(new(path), $"the attribute {Excerpt.Of(name)}, which fort.15 does not ask for.");
    }

    /// <summary>The attributes of the run that nothing has taken.</summary>
    public IReadOnlyList<Located<string>> Unused => unused;

    /// <summary>Puts an attribute in the case under a name, and returns the name; or null, if the run has none, or it is a level of zero.</summary>
    public string? Take(string attribute, string name)
    {
        if (!values.TryGetValue(attribute, out double[]? atNodes)) return null;
        unused.RemoveAll(entry => entry.Value == attribute);
        if (attribute is SeaLevel or RiverLevel && atNodes.All(value => value == 0)) return null;
        IEnumerable<string> rows = atNodes.Select((value, k) => $"{mesh.Numbers[k]},{value}");
        if (atNodes.All(value => value == atNodes[0])) text.Set("constants", name, $"{atNodes[0]}", attribute);
        else text.Set("data", name, $"{{ nodes = {text.AddTable(name, "node,value", rows)} }}", attribute);
        return name;
    }

    List<string> Read(FortranFile file, HashSet<string> wanted)
    {
        file.Label("the title");
        if (file.Whole("NumOfNodes") is var nodes && nodes != mesh.Vertices.Count)
            throw file.Error($"the file is for {nodes} nodes, but fort.14 has {mesh.Vertices.Count}.");
        List<string> names = [];
        for (int count = file.Option("NAttr", 0, Fort15.MostAttributes); names.Count < count;)
        {
            string name = file.Word("AttrName");
            names.Add(names.Contains(name) ? throw file.Error($"{Excerpt.Of(name)} is listed twice.") : name);
            file.Label("the attribute's units");
            int width = file.Option("ValuesPerNode", 1, 100);
            double[] defaults = file.Numbers(string.Join(", ", Enumerable.Repeat("a default value", width)));
            if (wanted.Contains(name) && Known.Contains(name)) values[name] = [.. Enumerable.Repeat(Checked(file, name, defaults[0]), nodes)];
        }
        for (List<string> waiting = [.. names]; waiting.Count > 0;)
        {
            string name = file.Word($"the values of {Excerpt.Of(waiting[0])}");
            if (!waiting.Remove(name))
                throw file.Error($"expected an attribute such as {Excerpt.Of(waiting[0])}, but found {Excerpt.Of(name)}. Is the count before it right?");
            ReadValues(file, name);
        }
        return names;
    }

    void ReadValues(FortranFile file, string name)
    {
        double[]? atNodes = values.GetValueOrDefault(name);
        for (int left = file.Option("NumNodesNotDefault", 0, MeshLimits.MostNodes); left > 0; left--)
        {
            double[] row = file.Numbers("a node, its value");
            int node = mesh.Node(file.Whole(row[0], "a node"), file.Where);
            if (atNodes is not null) atNodes[node] = Checked(file, name, row[1]);
        }
    }

    /// <summary>ADCIRC marks a node without a river, or without Manning's n, by a value that is not positive.</summary>
    static double Checked(FortranFile file, string name, double value) => name switch
    {
        SeaLevel or Viscosity => value,
        RiverLevel or Manning => Math.Max(0, value),
        Chezy => file.Positive(value, name),
        _ => file.NotNegative(value, name),
    };
}
