using System.Text.RegularExpressions;

namespace HpcDg.Cases.Reading;

/// <summary>Finds the files that a case names.</summary>
internal sealed partial class CasePaths(string caseFile)
{
    public string Read(Setting setting)
    {
        string path = Variable().Replace(setting.Text(), match =>
            Environment.GetEnvironmentVariable(match.Groups["name"].Value) is { Length: > 0 } value
                ? value
                : throw setting.Error($"uses the environment variable {match.Groups["name"]}, which is not set."));
        if (string.IsNullOrWhiteSpace(path) || path.Any(char.IsControl)) throw setting.Expected("a path, with '/' between folders");

        string besideCase = Path.Combine(Path.GetDirectoryName(caseFile) ?? "", path);
        // A shell completes names from the working folder.
        return Overrides.IsOverride(setting.Where) && !Path.Exists(besideCase) && Path.Exists(path) ? path : besideCase;
    }

    [GeneratedRegex(@"\$(?:(?<name>[A-Za-z_]\w*)|\{(?<name>\w+)\})")]
    private static partial Regex Variable();
}
