using HpcDg.Mechanisms;

namespace HpcDg.Cases.Reading;

/// <summary>The species of a case, from its tables and its mechanism, and the other names that [transport] gives to formulas.</summary>
internal sealed class SpeciesRoster
{
    public const string Temperature = "temperature";

    /// <summary>In kelvin. A lower temperature is more likely to be in degrees Celsius.</summary>
    const double ColdestAir = 100;

    readonly Table transport;

    /// <param name="naming">The other tables whose keys are names in formulas.</param>
    public SpeciesRoster(Table transport, Table species, CasePaths paths, params Table[] naming)
    {
        this.transport = transport;
        HashSet<string> taken = [.. naming.SelectMany(table => table.Keys)];
        Mechanism = transport.Read<CaseMechanism?>("mechanism", null, setting => new(setting, paths, taken));
        Tables = Mechanism?.Merge(species) ?? species;
        Setting? temperature = transport[Temperature];
        Implied = [.. Mechanism?.Definitions(temperature, taken.Contains) ?? []];
        if (temperature is not null) Implied.Add((Temperature, temperature));
    }

    public CaseMechanism? Mechanism { get; }

    /// <summary>One for each species that is computed.</summary>
    public Table Tables { get; }

    /// <summary>Those that a reaction may name.</summary>
    public IReadOnlyList<string> Reacting => [.. Tables.Keys, .. Mechanism?.Fixed ?? []];

    public List<(string Name, Setting Meaning)> Implied { get; }

    /// <summary>Checks what only a mechanism gives a meaning or a unit.</summary>
    public void Check(FormulaReader formulas)
    {
        Formula? temperature = formulas.Optional(transport, Temperature, Scope.PlaceAndTime);
        if (Mechanism is null)
        {
            foreach ((Table table, string key) in formulas.Names.Bracketed) table.Forbid(key, "without transport.mechanism, whose rates alone can call it");
        }
        else if (temperature is not null)
        {
            if (temperature.Value.Constant <= 0) throw transport[Temperature]!.Expected("in kelvin, and so positive");
            if (temperature.Value.Constant < ColdestAir)
                Mechanism.Note($"{temperature.Where}: {temperature.Key} = {temperature.Text} is in kelvin. For degrees Celsius, add 273.15.");
            Setting other = formulas.Names.Declared[RateLaws.Temperature];
            if (!formulas.Read(other.With(RateLaws.Temperature), Scope.State).Value.Equals(temperature.Value))
                throw other.Error($"differs from {temperature.Key}, which the mechanism knows by that name. Remove one of the two.");
        }
    }
}
