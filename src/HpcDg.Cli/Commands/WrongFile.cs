namespace HpcDg.Cli.Commands;

/// <summary>Users bring a mesh or a mechanism, and hand it to a command that takes a case.</summary>
internal static class WrongFile
{
    /// <summary>What to do instead, if the name is not that of a case.</summary>
    public static string? Advice(string file) => Path.GetExtension(file).ToLowerInvariant() switch
    {
        ".14" or ".grd" or ".gr3" or ".2dm" or ".msh" =>
            $"this is a mesh, not a case. '{Invocation.Of("new", "tide")}' writes a case, whose comments say how to name a mesh in it.",
        ".def" or ".kpp" or ".eqn" or ".spc" =>
            $"this is a mechanism, not a case. '{Invocation.Of("new", "chemistry")}' writes a case, whose comments say how to name a mechanism in it.",
        ".15" => Import(Path.GetDirectoryName(file) is { Length: > 0 } folder ? folder : "."),
        _ when File.Exists(Path.Combine(file, "fort.15")) => Import(file),
        "" when !File.Exists(file) && File.Exists($"{file}.toml") => $"there is no such case. Did you mean '{file}.toml'?",
        _ => null,
    };

    static string Import(string folder) => $"this is ADCIRC's input, not a case. Make one: {Invocation.Of("import", "adcirc", folder, "--out", "case.toml")}";
}
