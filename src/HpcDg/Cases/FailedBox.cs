using HpcDg.Cases.Data;
using HpcDg.Cases.Reading;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Discretization.Reacting;
using HpcDg.Formulas;
using HpcDg.Messages;

namespace HpcDg.Cases;

/// <summary>The case of a box that starts as a failed point did, and takes the same interval. It keeps the user's own formulas.</summary>
/// <param name="meanings">What the variables of the case's formulas stand for, if they are not among the point's surroundings.</param>
internal sealed class FailedBox(Case settings, FailedPoint point, IReadOnlyDictionary<string, Expr> meanings)
{
    public const string FileName = "failed-box.toml";

    public string Text()
    {
        TomlEntries data = Part(settings.Tree, "data"), definitions = Part(settings.Tree, "definitions"), series = [], box = [];
        foreach ((string name, DataFile file) in data.Keys.Zip(settings.Data.Files))
        {
            if (Part(data, name) is var entry && entry.ContainsKey("series")) series[name] = Node(WithFullPath(entry, "series"));
            else definitions[name] = Node(ValueOf(file.Value));
        }
        Dictionary<string, Expr> axes = settings.Mesh.Box is null ? FormulaReader.InTermsOfAxes(settings.Mesh.Source) : [];
        foreach (string name in BoxReader.Variables.Where(name => !Declares(name)))
        {
            Expr? meaning = meanings.GetValueOrDefault(name) ?? axes.GetValueOrDefault(name) ?? (point.Values.ContainsKey(name) ? Expr.Variable(name) : null);
            if (meaning is not null && double.IsFinite(ValueOf(meaning))) box[name] = Node(ValueOf(meaning));
        }

        return TomlWriter.Document(Entries(
            ("title", $"{settings.Title}: the point whose chemistry failed"),
            ("constants", Part(settings.Tree, "constants")), ("definitions", definitions), ("data", series), (BoxReader.Name, box),
            ("time", Entries(("start", point.From), ("end", point.To), ("dt", point.To - point.From))),
            ("transport", Transport())));
    }

    static TomlNode Node(object value) => new(value, new SourceLine(FileName));

    static TomlEntries Entries(params IEnumerable<(string Key, object? Value)> pairs)
    {
        TomlEntries entries = [];
        foreach ((string key, object? value) in pairs)
        {
            if (value is not (null or TomlEntries { Count: 0 })) entries[key] = value as TomlNode ?? Node(value);
        }
        return entries;
    }

    /// <summary>A copy of a table, which is empty if there is none.</summary>
    static TomlEntries Part(TomlEntries parent, string key) =>
        Entries((parent.GetValueOrDefault(key)?.Value as TomlEntries ?? []).Select(entry => (entry.Key, (object?)entry.Value)));

    static TomlEntries Only(TomlEntries table, params string[] keys) => Entries(keys.Select(key => (key, (object?)table.GetValueOrDefault(key))));

    bool Declares(string name) => settings.Transport!.Species.Any(species => species.Name == name)
        || ((string[])["constants", "definitions", "data"]).Any(table => Part(settings.Tree, table).ContainsKey(name));

    double ValueOf(Expr formula) => formula.Evaluate(variable => variable == PointFunction.Time ? point.Time : point.Values.GetValueOrDefault(variable));

    TomlEntries Transport()
    {
        TomlEntries given = Part(settings.Tree, "transport"), tables = Part(given, "species"), species = [];
        foreach (SpeciesSettings one in settings.Transport!.Species)
        {
            string key = tables.ContainsKey(one.Name) ? one.Name
                : tables.Keys.FirstOrDefault(name => given.ContainsKey("mechanism") && name.Equals(one.Name.TrimEnd('_'), StringComparison.OrdinalIgnoreCase))
                ?? one.Name;
            species[key] = Node(Entries(("initial", point.Values[one.Name]), ("source", Part(tables, key).GetValueOrDefault("source"))));
        }
        // What is left are the values of a mechanism's fixed species.
        foreach ((string name, TomlNode table) in tables) species.TryAdd(name, table);

        TomlEntries transport = WithFullPath(Only(given, "mechanism", "temperature", "reactions"), "mechanism");
        transport["tolerance"] = Node(Entries(("relative", settings.Tolerance.Relative), ("absolute", settings.Tolerance.Absolute)));
        transport["species"] = Node(species);
        return transport;
    }

    TomlEntries WithFullPath(TomlEntries table, string key)
    {
        if (table.TryGetValue(key, out TomlNode? path)) table[key] = Node(Path.GetFullPath(new CasePaths(settings.File).Read(new(key, path))));
        return table;
    }
}
