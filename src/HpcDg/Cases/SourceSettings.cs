using HpcDg.Physics;

namespace HpcDg.Cases;

/// <summary>One table of [sources]. The concentrations and loads are those that it gives, by the species' names.</summary>
internal sealed record SourceSettings(
    Site Site, Formula Discharge, IReadOnlyDictionary<string, Formula> Concentrations, IReadOnlyDictionary<string, Formula> Loads);
