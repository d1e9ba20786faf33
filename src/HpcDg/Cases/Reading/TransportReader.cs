using HpcDg.Cases.Reading.Toml;
using HpcDg.Physics;

namespace HpcDg.Cases.Reading;

internal static class TransportReader
{
    public const int MostSpecies = 256;
    public const int MostReactions = 2000;

    /// <summary>
    /// Any formula may name a species, so they are needed before the rest. Keys whose values are formulas wait for <see cref="Read"/>.
    /// </summary>
    public static SpeciesRoster OpenSpecies(Table transport, CasePaths paths, params Table[] naming)
    {
        Table species = transport.Open("species");
        transport.Close(except: ["velocity", "streamfunction", "reactions", "diffusivity", "mechanism", "temperature", "tolerance"]);
        species.LimitKeys(MostSpecies);
        return new(transport, species, paths, naming);
    }

    public static TransportSettings? Read(Table transport, SpeciesRoster roster, FormulaReader formulas)
    {
        (Table species, CaseMechanism? mechanism) = (roster.Tables, roster.Mechanism);
        roster.Check(formulas);
        Formula[]? velocity = transport.Read<Formula[]?>("velocity", null, setting => formulas.Vector(setting, Scope.PlaceAndTime));
        object? streamfunction = transport.Read<object?>("streamfunction", null, setting =>
            setting.Value is TomlEntries ? ReadPotential(setting.Table(), formulas) : formulas.Read(setting, Scope.PlaceAndTime));
        WrittenReaction[] reactions = transport.Read("reactions", [], setting => ReadReactions(setting, roster.Reacting, formulas));
        Formula diffusivity = SpeciesReader.ReadDiffusivity(transport, FormulaReader.Default(transport, "diffusivity", 0), formulas);

        transport.AllowOneOf("velocity", "streamfunction");
        if (formulas.Dimension == 1) transport.Forbid("streamfunction", "in one dimension. Give velocity = [u]");
        if (formulas.Dimension == 3 && streamfunction is PotentialSettings)
            transport.Forbid("streamfunction", "as a potential flow in three dimensions. Give a formula, or velocity = [u, v, w]");
        if (formulas.HasWater)
        {
            transport.Forbid("velocity", "with [water], which carries the species");
            transport.Forbid("streamfunction", "with [water], which carries the species");
            species.Forbid("water", "with [water], whose budget has that name. Rename the species");
        }

        SpeciesSettings[] all =
        [
            .. species.Keys.Select(name => SpeciesReader.Read(name, species.Open(name), mechanism?.Initial(name) ?? 0, diffusivity, formulas)
                with { Label = mechanism?.Label(name, formulas.HasWater) ?? name }),
        ];
        // Species that neither diffuse nor react have been left without a flow by mistake.
        bool isAtRest = transport["diffusivity"] is not null || reactions.Length > 0 || mechanism is not null
            || species.Keys.Select(species.Open).Any(table => (table["diffusivity"] ?? table["source"]) is not null);
        if (!formulas.HasWater && velocity is null && streamfunction is null && !isAtRest && !formulas.IsBox)
            throw transport.Error("needs the key 'velocity', 'streamfunction' or 'diffusivity', as there is no [water] to carry the species.");

        IEnumerable<Reaction> own = reactions.Select(written => written.Reaction);
        Located<Reaction>[] located = [.. (mechanism?.Reactions(own, formulas) ?? own).Select(reaction => new Located<Reaction>(reaction, reaction.Where))];
        return all.Length == 0 ? null : new(velocity, streamfunction as Formula, streamfunction as PotentialSettings, all, located);
    }

    static PotentialSettings ReadPotential(Table streamfunction, FormulaReader formulas)
    {
        Table values = streamfunction.Open("potential");
        streamfunction.Close();
        if (values.Keys.Count == 0) throw values.Error("needs the streamfunction on a boundary, such as { top = 0, bottom = -1 }.");
        return new([.. values.Keys.Order(StringComparer.Ordinal)
            .Select(name => (new Located<string>(name, values[name]!.Where), formulas.Read(values[name]!, Scope.Place)))]);
    }

    static WrittenReaction[] ReadReactions(Setting setting, IReadOnlyList<string> species, FormulaReader formulas)
    {
        Setting[] reactions = setting.List("a list of reactions, such as [\"A -> B : 0.1\"]");
        return reactions.Length <= MostReactions
            ? [.. reactions.Select(reaction => ReactionParser.Parse(reaction, species, formulas))]
            : throw setting.Error($"has {reactions.Length} reactions, past the limit of {MostReactions}.");
    }
}
