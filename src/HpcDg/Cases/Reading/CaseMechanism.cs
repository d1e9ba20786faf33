using System.IO.Hashing;
using System.Text;
using HpcDg.Cases.Reading.Toml;
using HpcDg.Formulas;
using HpcDg.Mechanisms;
using HpcDg.Messages;
using HpcDg.Physics;

namespace HpcDg.Cases.Reading;

/// <summary>
/// A mechanism as a part of a case. Its variable species become species of the case, in the units of their initial values, and its
/// fixed ones become definitions. Each goes by a symbol: its name, with '_' added where formulas use that name for something else.
/// </summary>
internal sealed class CaseMechanism
{
    public const string Sun = "SUN";

    /// <summary>KPP's daylight: 0 from 19:30 to 4:30, and 1 at noon.</summary>
    const string Daylight = "(1 + cos(pi * min(1, ((mod(t / 3600, 24) - 12) / 7.5)^2))) / 2";

    readonly Setting key;
    readonly Mechanism mechanism;
    readonly OrderedDictionary<string, DeclaredSpecies> bySymbol = [];
    readonly Dictionary<string, string> symbols = new(StringComparer.OrdinalIgnoreCase);
    readonly Dictionary<string, Table> fixedTables = [];
    readonly List<string> notes;

    /// <param name="taken">The names that the case declares, other than its species.</param>
    public CaseMechanism(Setting key, CasePaths paths, IEnumerable<string> taken)
    {
        (this.key, mechanism) = (key, KppReader.Read(paths.Read(key), key.Where));
        notes = [.. mechanism.Notes];
        HashSet<string> used =
            [.. taken, .. FormulaParser.ReservedNames, .. Scope.BuiltIn, "w", "water", SpeciesRoster.Temperature, Sun, RateLaws.Temperature, RateLaws.Factor];
        if (used.FirstOrDefault(name => name != Sun && name.Equals(Sun, StringComparison.OrdinalIgnoreCase)) is { } sun)
            notes.Add($"{key.Where}: the rates use KPP's own {Sun}, and not '{sun}'. To replace it, define {Sun} in capitals.");
        HashSet<string> own = [.. mechanism.Species.Select(species => species.Name)];
        foreach (DeclaredSpecies species in mechanism.Species)
        {
            string symbol = species.Name;
            while (used.Contains(symbol) || (symbol != species.Name && own.Contains(symbol))) symbol += "_";
            used.Add(symbols[species.Name] = symbol);
            bySymbol[symbol] = species;
            if (symbol != species.Name) notes.Add($"{key.Where}: in the case's formulas, {species.Name} is not the species, which is {symbol} there.");
        }
    }

    public IReadOnlyList<string> Notes => notes;

    public void Note(string text) => notes.Add(text);

    public IEnumerable<string> Fixed => bySymbol.Where(entry => entry.Value.IsFixed).Select(entry => entry.Key);

    /// <summary>The tables of all variable species, by symbol: the mechanism's, and then those that the case adds.</summary>
    public Table Merge(Table species)
    {
        TomlEntries merged = [];
        foreach (string symbol in bySymbol.Keys.Except(Fixed)) merged[symbol] = new(new TomlEntries(), key.Where);
        Dictionary<string, string> given = [];
        foreach (string name in species.Keys)
        {
            string symbol = symbols.GetValueOrDefault(name, name);
            if (!given.TryAdd(symbol, name))
                throw species[name]!.Error($"is the same species of the mechanism as {species.KeyOf(given[symbol])}. Merge the two tables.");
            if (!bySymbol.ContainsKey(symbol) && name.Length > 2 && Spelling.NearMiss(name, symbols.Keys) is { } meant)
                notes.Add($"{species[name]!.Where}: {name} is not in the mechanism, and so is added to it as a new species. Did you mean '{meant}'?");
            if (bySymbol.GetValueOrDefault(symbol) is { IsFixed: true }) fixedTables[symbol] = species.Open(name);
            else merged[symbol] = species[name]!.Node;
        }
        foreach (Table table in fixedTables.Values)
        {
            foreach (string other in table.Keys.Except(["initial"]))
                table.Forbid(other, "for a fixed species, which has only a value: 'initial', a formula of place and t. Free it with #SETVAR");
        }
        RequireInitialValues(symbol => given.TryGetValue(symbol, out string? name) && species.Open(name)["initial"] is not null);
        return species.With(merged);
    }

    /// <summary>The names that the mechanism gives to formulas. The case may define its own SUN, and TEMP in place of a temperature.</summary>
    public IEnumerable<(string Name, Setting Meaning)> Definitions(Setting? temperature, Func<string, bool> isDefined)
    {
        if (temperature is not null && !isDefined(RateLaws.Temperature)) yield return (RateLaws.Temperature, temperature);
        yield return (RateLaws.Factor, key.With(mechanism.Factor));
        if (!isDefined(Sun)) yield return (Sun, key.With(Daylight));
        foreach (string symbol in Fixed) yield return (symbol, fixedTables.GetValueOrDefault(symbol)?["initial"] ?? key.With(Initial(symbol)));
    }

    public double Initial(string symbol) => bySymbol.GetValueOrDefault(symbol)?.Initial ?? 0;

    /// <summary>What results call a species: its name in the mechanism, unless another field or budget has that name.</summary>
    public string Label(string symbol, bool hasWater) =>
        bySymbol.GetValueOrDefault(symbol)?.Name is { } name && name != "depth" && !(hasWater && name is "eta" or "u" or "v" or "water") ? name : symbol;

    /// <summary>The mechanism's reactions and then the case's, among the variable species alone.</summary>
    public IEnumerable<Reaction> Reactions(IEnumerable<Reaction> added, FormulaReader formulas)
    {
        foreach ((string symbol, Table table) in fixedTables) formulas.Read(table, "initial", Scope.PlaceAndTime, Initial(symbol));
        Dictionary<string, Expr> known = [];
        Expr Value(string symbol) => known.GetValueOrDefault(symbol) ?? (known[symbol] = formulas.Read(key.With(symbol), Scope.State).Value);

        var rates = new RateNames(
            mechanism, new(formulas, bySymbol.Keys), name => symbols.TryGetValue(name, out string? symbol) ? mechanism.Factor * Value(symbol) : null);
        return mechanism.Reactions.Zip(rates.Constants(key), InCaseUnits).Concat(added).Select(reaction => reaction with
        {
            Reactants = [.. reaction.Reactants.Where(term => !IsFixed(term))],
            Products = [.. reaction.Products.Where(term => !IsFixed(term))],
            Constant = reaction.Reactants.Where(IsFixed).Aggregate(reaction.Constant, (k, term) => k * Expr.Pow(Value(term.Species), term.Coefficient)),
        });
    }

    /// <summary>What a restart compares.</summary>
    public override string ToString() => $"mechanism {XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(string.Join('\n', mechanism.Content))):x16}";

    Reaction InCaseUnits(Reaction reaction, Expr constant) => reaction with
    {
        Reactants = [.. reaction.Reactants.Select(term => (symbols[term.Species], term.Coefficient))],
        Products = [.. reaction.Products.Select(term => (symbols[term.Species], term.Coefficient))],
        Constant = constant * Math.Pow(mechanism.Factor, reaction.Reactants.Sum(term => term.Coefficient) - 1),
    };

    bool IsFixed((string Species, double Coefficient) term) => bySymbol.GetValueOrDefault(term.Species) is { IsFixed: true };

    void RequireInitialValues(Func<string, bool> isGiven)
    {
        DeclaredSpecies[] lacking = [.. bySymbol.Where(entry => entry.Value.Initial is null && !isGiven(entry.Key)).Select(entry => entry.Value)];
        if (lacking.Length == 0) return;
        string keys = string.Join(", ", lacking.Select(species => $"transport.species.{species.Name}.initial"));
        throw new InputException(lacking[0].Where, $"this initial value needs inline code, which is never run. Give {keys}.");
    }
}
