using HpcDg.Cases.Reading.Toml;
using HpcDg.Messages;
using HpcDg.Output.Analysis;
using HpcDg.Physics.Water;
using HpcDg.Text;

namespace HpcDg.Cases.Reading;

/// <summary>Reads the keys of [output] that follow the water through every step.</summary>
internal static class AnalysisReader
{
    public const int MostConstituents = 100;

    const int MostRegions = 100, LongestName = 32;

    static readonly string[] Keys = ["highest", "runup", "harmonics"];

    /// <summary>Null if the case asks for none.</summary>
    public static AnalysisSettings? Read(Table output, FormulaReader formulas, TimeSettings time)
    {
        Table runup = output.Open("runup"), harmonics = output.Open("harmonics");
        bool highest = output.Read("highest", runup.Exists, setting => setting.Flag());
        runup.LimitKeys(MostRegions);
        Region[] regions = [.. runup.Keys.Select(name => new Region(name, formulas.Read(runup[name]!, Scope.Position).Value, runup[name]!.Where))];
        if (runup.Keys.FirstOrDefault(name => name.Any(char.IsControl)) is { } odd) throw runup[odd]!.Error("needs a name without control characters.");
        HarmonicSettings? analysis = harmonics.Exists ? ReadHarmonics(harmonics, formulas.Names, time) : null;
        if (!highest) output.Forbid("runup", "with output.highest = false");
        if (!highest && analysis is null) return null;
        foreach (string key in Keys.Where(key => key != "highest" || highest))
        {
            if (!formulas.HasWater) output.Forbid(key, "without [water]");
            if (time.IsSteady) output.Forbid(key, "with time.steady");
        }
        return new(highest, regions, analysis);
    }

    static HarmonicSettings ReadHarmonics(Table harmonics, Names names, TimeSettings time)
    {
        Constituent[] tides = harmonics.Require("constituents", setting => ReadConstituents(setting, names));
        double start = harmonics.Read("start", time.Start, setting =>
            names.Number(TimeReader.InSeconds(setting, time.Epoch), $"time.start = {time.Start} or later", t => t >= time.Start));
        double end = harmonics.Read("end", double.PositiveInfinity, setting =>
            names.Number(TimeReader.InSeconds(setting, time.Epoch), $"later than its start, {start}", t => t > start));
        harmonics.Close();
        return new(tides, start, end, harmonics["constituents"]!.Where);
    }

    static Constituent[] ReadConstituents(Setting setting, Names names)
    {
        Setting[] items = setting.List("a list, such as [\"M2\", \"M4\"]");
        if (items.Length is 0 or > MostConstituents) throw setting.Error($"must have 1 to {MostConstituents} entries, not {items.Length}.");
        List<Constituent> tides = [];
        foreach (Setting item in items)
        {
            Constituent tide = item.Value is TomlEntries ? ReadConstituent(item.Table(), names) : new(ReadName(item), StandardOmega(item), 1, 0);
            if (tides.Find(other => other.Omega == tide.Omega || other.Name.Equals(tide.Name, StringComparison.OrdinalIgnoreCase)) is { } twin)
                throw item.Error($"gives '{tide.Name}' the name or the frequency of '{twin.Name}' before it.");
            tides.Add(tide);
        }
        return [.. tides];
    }

    static Constituent ReadConstituent(Table entry, Names names)
    {
        string name = entry.Require("name", ReadName);
        double? omega = entry.Read<double?>("omega", null, setting => names.Positive(setting));
        double? period = entry.Read<double?>("period", null, setting => names.Positive(setting));
        (double factor, double argument) = (entry.Read("nodal_factor", 1, names.Positive), entry.Read("equilibrium_arg", 0, setting => names.Number(setting)));
        entry.Close();
        entry.AllowOneOf("omega", "period");
        double frequency = omega ?? 2 * Math.PI / period ?? StandardOmega(entry["name"]!);
        return frequency is > 1e-30 and < 1e30
            ? new(name, frequency, factor, double.DegreesToRadians(argument))
            : throw entry.Error($"gives '{name}' a frequency of {frequency}, outside 1e-30 to 1e30.");
    }

    /// <summary>It becomes part of the names of arrays, and stands beside the mean.</summary>
    static string ReadName(Setting setting) =>
        setting.Text() is { Length: > 0 and <= LongestName } name && name != "mean" && name.All(c => char.IsAsciiLetterOrDigit(c) || c == '_')
            ? name
            : throw setting.Expected($"named by up to {LongestName} letters, digits and '_', other than \"mean\"");

    static double StandardOmega(Setting name) => Constituent.StandardOmega(name.Text()) ?? throw new InputException(
        name.Where,
        $"unknown constituent {Excerpt.Of(name.Text())}. {Spelling.Suggest(name.Text(), Constituent.StandardNames)} "
        + "Any other needs its frequency: { name = \"seiche\", period = 600 }.");
}
