using HpcDg.Discretization;

namespace HpcDg.Cases.Reading;

/// <summary>The order that a species has of its own, and what it cannot go with whatever the mesh.</summary>
internal static class SpeciesOrderReader
{
    public const string Key = "order";

    /// <param name="tables">The table of all species' tables.</param>
    public static Case Complete(Case settings, Table tables, Names names)
    {
        if (settings.Transport is not { } transport) return settings;
        string? obstacle = settings switch
        {
            { Mesh.Box: not null } => "in a well-mixed box",
            { Space.Method: not Method.Dg } => $"with space.method = \"{Setting.WordFor(settings.Space.Method)}\". Choose \"dg\"",
            { Time.Scheme: Time.Scheme.Sisl } => "with time.scheme = \"sisl\". Remove one of the two",
            { Adapt: not null } => "with [adapt]. Remove one of the two",
            _ => null,
        };

        SpeciesSettings WithOrder(SpeciesSettings species)
        {
            Table table = tables.Open(species.Name);
            if (obstacle is not null) table.Forbid(Key, obstacle);
            int? order = table.Read(Key, (int?)settings.Space.Order.Value.Constant, setting => names.Whole(setting, 0, SpaceSettings.HighestOrder));
            return table[Key] is { } given ? species with { Order = new(order!.Value, given.Where) } : species;
        }
        return settings with { Transport = transport with { Species = [.. transport.Species.Select(WithOrder)] } };
    }
}
