using HpcDg.Messages;

namespace HpcDg.Cases;

/// <summary>A choice that can be checked only against the mesh, with the place where the user made it.</summary>
internal sealed record Located<T>(T Value, SourceLine Where);
